package org.eigenbridge.service.formats;

import com.google.protobuf.ByteString;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;
import java.util.zip.GZIPInputStream;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.problem.InvalidProblemException;

/** Unpacks compressed data. */
public final class Packing {

  /** Opens the unpacked data from their start. */
  @FunctionalInterface
  interface Opener {
    InputStream open() throws IOException;
  }

  private Packing() {}

  /** Whether a file may be far larger than its bytes: a gzip file, or a MAT file. */
  public static boolean mayBePacked(ByteString content) {
    byte[] head =
        content.substring(0, Math.min(content.size(), MatElements.HEADER_BYTES)).toByteArray();
    return isGzip(head) || SedumiReader.recognises(head);
  }

  private static boolean isGzip(byte[] content) {
    return TextBytes.startsWith(content, 0x1F, 0x8B);
  }

  /** Returns the content of a gzip file, and any other file as it is. */
  public static byte[] gunzip(byte[] content, SizeLimits limits) {
    return isGzip(content)
        ? unpack(
            "the gzip stream",
            () -> new GZIPInputStream(new ByteArrayInputStream(content), 1 << 16),
            limits::checkUnpacked)
        : content;
  }

  /** Measures first, so that data beyond the limit take no memory. */
  static byte[] unpack(String what, Opener opener, LongConsumer checkSize) {
    long size = 0;
    try (InputStream trial = opener.open();
        InputStream data = opener.open()) {
      byte[] scratch = new byte[1 << 16];
      for (int count = 0; count >= 0; count = trial.read(scratch)) {
        size += count;
        checkSize.accept(size);
      }
      byte[] unpacked = new byte[(int) size];
      data.readNBytes(unpacked, 0, unpacked.length);
      return unpacked;
    } catch (InvalidProblemException e) {
      throw new MalformedFileException(e.getMessage(), e);
    } catch (EOFException e) {
      throw new MalformedFileException(what + " is truncated after " + size + " unpacked bytes", e);
    } catch (IOException e) {
      throw new MalformedFileException(what + " is damaged (" + e.getMessage() + ")", e);
    }
  }
}
