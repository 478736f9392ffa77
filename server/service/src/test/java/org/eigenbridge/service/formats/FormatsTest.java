package org.eigenbridge.service.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.eigenbridge.service.limits.SizeLimits;
import org.junit.jupiter.api.Test;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Sink;
import us.hebi.matlab.mat.types.Sinks;

class FormatsTest {
  private static final SizeLimits LIMITS = SizeLimits.within(64 << 20);
  private static final String DENSE = "1\n2\n2 -1\n{1}\n{{{0,3},{3,0}},{0}}\n{{{1,0},{0,2}},{4}}\n";

  private static void read(byte[] file) {
    byte[] content = Packing.gunzip(file, LIMITS);
    if (SedumiReader.recognises(content)) {
      SedumiReader.read(content, LIMITS);
    } else {
      SdpaReader.read(content, LIMITS);
    }
  }

  private static void assertRefused(byte[] file, String cause) {
    String message = assertThrows(MalformedFileException.class, () -> read(file)).getMessage();
    assertTrue(message.contains(cause), message);
  }

  private static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  private static byte[] sedumi(int order) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Sink sink = Sinks.wrapNonSeeking(bytes)) {
      Mat5.newWriter(sink)
          .setDeflateLevel(0)
          .writeMat(
              Mat5.newMatFile()
                  .addArray("A", Mat5.newMatrix(1, 4))
                  .addArray("b", Mat5.newScalar(1))
                  .addArray("c", Mat5.newComplex(4, 1))
                  .addArray("K", Mat5.newStruct().set("s", Mat5.newScalar(order))));
    }
    return bytes.toByteArray();
  }

  @Test
  void readsDenseWithOrWithoutBraces() {
    for (String text : List.of(DENSE, DENSE.replaceAll("[{},]", " "))) {
      List<SdpaProblem.Block> blocks = SdpaReader.read(text.getBytes(UTF_8), LIMITS).blocks();
      assertArrayEquals(new double[] {3}, blocks.get(0).parts().get(0).values());
      assertArrayEquals(new double[] {1, 2}, blocks.get(0).parts().get(1).values());
      assertArrayEquals(new double[] {4}, blocks.get(1).parts().get(0).values());
    }
  }

  @Test
  void namesWhatIsWrong() throws IOException {
    assertRefused(DENSE.replace("{3,0}", "{5,0}").getBytes(UTF_8), "line 5: block 1 of dense");
    assertRefused((DENSE + "*INTEGER\n*1\n").getBytes(UTF_8), "line 7: *INTEGER");
    assertRefused("1\n1\n-200000\n1\n".getBytes(UTF_8), "line 3: the block sizes claim");
    assertRefused(Arrays.copyOf(gzip(DENSE.getBytes(UTF_8)), 30), "truncated");
    assertRefused("MATLAB 7.3 MAT-file".getBytes(UTF_8), "-v7");
    assertRefused(sedumi(3), "K describes 9 entries");
    assertEquals(4, SedumiReader.read(Packing.gunzip(gzip(sedumi(2)), LIMITS), LIMITS).a().rows());
  }

  @Test
  void namesTheLimitThatAFileIsPast() throws IOException {
    assertRefused(
        gzip(new byte[LIMITS.unpackedBytes() + 1]), "16M set by serve --max-unpacked-size");
    assertRefused("1\n1\n2000000000\n1\n".getBytes(UTF_8), "line 3: block 1 has order 2000000000");
    assertRefused("1\n1\n-2000000000\n1\n".getBytes(UTF_8), "--max-memory");
    assertRefused("2000000000\n1\n1\n1\n".getBytes(UTF_8), "--max-variables");
    assertRefused(sedumi(2_000_000_000), "--max-order");
  }

  @Test
  void damageGivesAProblemOrAClearError() throws IOException {
    Random random = new Random(3);
    for (byte[] file : List.of(DENSE.getBytes(UTF_8), sedumi(2), gzip(sedumi(2)))) {
      for (int trial = 0; trial < 3000; trial++) {
        int length = trial % 4 == 0 ? 1 + random.nextInt(file.length) : file.length;
        byte[] damaged = Arrays.copyOf(file, length);
        for (int edit = random.nextInt(4); edit > 0; edit--) {
          damaged[random.nextInt(length)] =
              random.nextBoolean() ? (byte) random.nextInt() : file[random.nextInt(length)];
        }
        try {
          read(damaged);
        } catch (MalformedFileException e) {
          assertFalse(e.getMessage().isBlank() || e.getMessage().contains("(null)"), e::toString);
        }
      }
    }
  }
}
