package org.eigenbridge.service.cli;

import com.google.common.primitives.Ints;
import org.eigenbridge.service.jobs.Capacity;
import org.eigenbridge.service.jobs.Retention;
import org.eigenbridge.service.limits.ByteSize;
import org.eigenbridge.service.limits.SizeLimits;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The serve command's limits. */
final class LimitOptions {
  @Option(
      names = "--max-solves",
      paramLabel = "N",
      converter = Count.class,
      description = "Run at most N jobs at once. Default: the cores, and at least 4.")
  private int solves = Capacity.DEFAULT_SOLVES;

  @Option(
      names = "--max-queue",
      paramLabel = "N",
      converter = Count.class,
      description = "Let at most N more wait. Default: ${DEFAULT-VALUE}.")
  private int queue = Capacity.DEFAULT_QUEUE;

  @Option(
      names = "--max-memory",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "The estimated memory of all running jobs, such as 8G. Default and most: Java's heap.")
  private long memory = SizeLimits.DEFAULT.memory();

  @Option(
      names = "--max-message-size",
      paramLabel = "SIZE",
      converter = Size.class,
      description = "The largest request. Default: 2G, or a quarter of the memory if that is less.")
  private Long messageBytes;

  @Option(
      names = "--max-unpacked-size",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "The most that a file may unpack to. Default: 1G, or a quarter of the memory if that is less.")
  private Long unpackedBytes;

  @Option(
      names = "--max-order",
      paramLabel = "N",
      converter = Count.class,
      description = "The largest order of a matrix inequality. Default: ${DEFAULT-VALUE}.")
  private int order = SizeLimits.DEFAULT_ORDER;

  @Option(
      names = "--max-variables",
      paramLabel = "N",
      converter = Count.class,
      description = "The most variables of a problem. Default: ${DEFAULT-VALUE}.")
  private int variables = SizeLimits.DEFAULT_VARIABLES;

  @Option(
      names = "--keep-jobs",
      paramLabel = "N",
      converter = Count.class,
      description = "Keep the latest N jobs that have ended. Default: ${DEFAULT-VALUE}.")
  private int keptJobs = Retention.DEFAULT_JOBS;

  @Option(
      names = "--keep-size",
      paramLabel = "SIZE",
      converter = Size.class,
      description =
          "The most that those may take. Default: 10G, or without --data-dir an eighth of the memory.")
  private Long keptBytes;

  SizeLimits sizes() {
    if (memory > SizeLimits.DEFAULT.memory()) {
      throw new CommandFailure(
          ExitCode.BAD_INPUT,
          "--max-memory is above Java's heap of "
              + ByteSize.format((double) SizeLimits.DEFAULT.memory())
              + ": raise that with JDK_JAVA_OPTIONS=-Xmx..., and drop the flag");
    }
    SizeLimits usual = SizeLimits.within(memory);
    return new SizeLimits(
        messageBytes == null
            ? usual.messageBytes()
            : arrayLength("--max-message-size", messageBytes),
        unpackedBytes == null
            ? usual.unpackedBytes()
            : arrayLength("--max-unpacked-size", unpackedBytes),
        order,
        variables,
        memory);
  }

  private static int arrayLength(String flag, long bytes) {
    if (bytes > 2L << 30) {
      throw new CommandFailure(ExitCode.BAD_INPUT, flag + " can be 2G at most");
    }
    return (int) Math.min(bytes, SizeLimits.MOST_BYTES);
  }

  Capacity capacity() {
    return new Capacity(solves, queue, memory);
  }

  Retention retention(boolean stored) {
    long inMemory = Retention.inMemory(memory).bytes();
    long usual = stored ? Retention.DEFAULT_STORED_BYTES : inMemory;
    return new Retention(keptJobs, keptBytes == null ? usual : keptBytes, inMemory);
  }

  static final class Count implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      Integer count = Ints.tryParse(text);
      if (count == null || count < 1) {
        throw new TypeConversionException(
            "'" + text + "' is not a whole number from 1 to " + Integer.MAX_VALUE);
      }
      return count;
    }
  }

  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      long bytes = ByteSize.parse(text).orElse(0);
      if (bytes < 1) {
        throw new TypeConversionException("'" + text + "' is not a size such as 500K, 64M or 2G");
      }
      return bytes;
    }
  }
}
