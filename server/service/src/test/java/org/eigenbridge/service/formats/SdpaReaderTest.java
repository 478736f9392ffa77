package org.eigenbridge.service.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.eigenbridge.service.limits.SizeLimits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class SdpaReaderTest {
  private static final String HEAD = "2\n2\n2 -3\n1.5 -2\n";
  private static final String PLAIN = HEAD + "0 1 1 1 -1\n1 1 1 2 0.25\n1 1 2 2 3\n2 2 3 3 40\n";
  private static final String MEANING =
      "[1.5, -2.0] 2 {F0(0,0)=-1.0, F1(0,1)=0.25, F1(1,1)=3.0} 3 diagonal {F2(2,2)=40.0}";

  private static String meaning(byte[] content) {
    SdpaProblem problem = SdpaReader.read(content, SizeLimits.DEFAULT);
    StringBuilder text = new StringBuilder(Arrays.toString(problem.cost()));
    for (SdpaProblem.Block block : problem.blocks()) {
      Map<String, Double> entries = new TreeMap<>();
      for (SdpaProblem.Part part : block.parts()) {
        for (int k = 0; k < part.values().length; k++) {
          String key = "F" + part.matrix() + "(" + part.rows()[k] + "," + part.columns()[k] + ")";
          assertNull(entries.put(key, part.values()[k]));
        }
      }
      text.append(' ').append(block.order()).append(block.diagonal() ? " diagonal " : " ");
      text.append(entries);
    }
    return text.toString();
  }

  static Stream<String> spellings() {
    return Stream.of(
        PLAIN,
        PLAIN.strip(),
        "\ufeff" + PLAIN,
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace("\n", " \n\n"),
        PLAIN.replace(' ', '\t'),
        PLAIN.replace(' ', '\u00a0'),
        PLAIN.replace(" ", ", "),
        PLAIN.replace("\n", " * 7 remarks\n"),
        "\"caf\u00e9 1 2\n* integer data\n" + PLAIN,
        PLAIN.replace(HEAD, "2 =mdim\n2=nblocks\n(2, -3) = sizes\n{+1.5,-2.} costs\n"),
        PLAIN.replace(HEAD, "2\n2\n2\n-3\n1.5\n-2\n"),
        PLAIN.replace("0.25", ".025D+1").replace("40", "4E1"),
        PLAIN.replace("1 1 1 2", "1 1 2 1"),
        PLAIN + "1 1 2 1 0.25\n2 2 1 3 0\n",
        HEAD + "2 2 3 3 40\n1 1 2 2 3\n0 1 1 1 -1\n1.0 1.0 1.0 2.0 0.25\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void readsEverySpellingAlike(String text) {
    assertEquals(MEANING, meaning(text.getBytes(UTF_8)));
  }

  @Test
  void readsOtherEncodings() {
    assertEquals(MEANING, meaning(("\ufeff" + PLAIN).getBytes(UTF_16LE)));
    assertEquals(MEANING, meaning(("* caf\u00e9\n" + PLAIN).getBytes(ISO_8859_1)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          3 1 1 1 1     | the matrix number must be from 0 to 2, not 3
          1 3 1 1 1     | the block number must be from 1 to 2, not 3
          1 1 0 1 1     | the row must be from 1 to 2, not 0
          1 1 1 3 1     | the column must be from 1 to 2, not 3
          1 1 1.5 1 1   | the row must be a whole number
          1 2 1 2 1     | block 2 is diagonal
          1 1 1 1       | the value is missing
          1 1 1 1 1,5   | write decimals as 1.5
          1 1 1 1 NaN   | not 'NaN'
          1 1 1 1 -inf  | not '-inf'
          1 1 1 1 1.5e  | not '1.5e'
          1 1 1 1 1.2.3 | not '1.2.3'
          1 1 1 1 2*3   | not '2*3'
          1 1 1 1 1e999 | too large
          1 1 2 1 0.5   | is 0.5 here, but 0.25 on line 6
          *INTEGER      | *INTEGER sections are not supported
          """)
  void namesTheLineAndTheCause(String line, String cause) {
    for (String ending : List.of("\n", "\r\n")) {
      assertRefused((PLAIN + line + "\n").replace("\n", ending), "line 9: ", cause);
    }
  }

  @Test
  void refusesABadHead() {
    assertRefused("", "line 1: ", "the number of variables");
    assertRefused("2\n0\n", "line 2: ", "the number of blocks");
    assertRefused("2\n2\n2 0\n", "line 3: ", "block 2 cannot have size 0");
    assertRefused("2\n1\n2 2\n1 1\n", "line 3: ", "only 1 block size");
    assertRefused("2\n1\n2\n1\n0 1 1 1 1\n", "line 5: ", "coefficients from line 4 on");
    assertRefused("20000000\n1\n2\n1 1", "line 4: ", "ends short");
    assertRefused("1\n1\n2\n{1}\n{ {-11, 0}, {0, 23} }\n", "line 5: ", "dense");
  }

  @Test
  void roundsAsTheJdkDoes() {
    Random random = new Random(1);
    String[] numbers = new String[20_000];
    for (int i = 0; i < numbers.length; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(61) - 30);
      String pattern = "%." + random.nextInt(22) + (random.nextBoolean() ? "e" : "f");
      numbers[i] = String.format(Locale.ROOT, pattern, value);
    }
    String text = numbers.length + "\n1\n1\n" + String.join(" ", numbers);
    assertArrayEquals(
        Arrays.stream(numbers).mapToDouble(Double::parseDouble).toArray(),
        SdpaReader.read(text.getBytes(UTF_8), SizeLimits.DEFAULT).cost());
  }

  @Test
  void damageIsReadOrRefusedByLine() {
    Random random = new Random(2);
    byte[] alphabet = "0123456789 \n\r-+.eD,*{x\u00c2".getBytes(ISO_8859_1);
    for (int trial = 0; trial < 20_000; trial++) {
      byte[] content = Arrays.copyOf(PLAIN.getBytes(UTF_8), 1 + random.nextInt(PLAIN.length()));
      for (int edit = random.nextInt(4); edit > 0; edit--) {
        content[random.nextInt(content.length)] = alphabet[random.nextInt(alphabet.length)];
      }
      try {
        assertTrue(meaning(content).startsWith("["));
      } catch (MalformedFileException e) {
        assertTrue(e.getMessage().startsWith("line "), e.getMessage());
      }
    }
  }

  private static void assertRefused(String text, String line, String cause) {
    String message =
        assertThrows(
                MalformedFileException.class,
                () -> SdpaReader.read(text.getBytes(UTF_8), SizeLimits.DEFAULT))
            .getMessage();
    assertTrue(message.startsWith(line) && message.contains(cause), message);
  }
}
