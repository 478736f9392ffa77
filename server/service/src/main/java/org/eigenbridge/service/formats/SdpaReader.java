package org.eigenbridge.service.formats;

import java.util.Arrays;
import org.eigenbridge.service.limits.SizeLimits;
import org.eigenbridge.solvers.problem.InvalidProblemException;

/** Reads the SDPA formats, sparse (.dat-s) and dense (.dat). */
public final class SdpaReader {
  private static final String ENTRY = "five numbers (matrix, block, row, column, value)";

  /** Up to this many rows, a file may leave any number of them empty. */
  private static final int ALWAYS_PLAUSIBLE = 100_000;

  /** What each takes from here to the solver's form, with the copies on the way. */
  private static final int ENTRY_BYTES = 200;

  private static final int ROW_BYTES = 64;
  private static final int BLOCK_BYTES = 2000;

  private final SdpaScanner scanner;
  private final SizeLimits limits;
  private final SdpaEntries entries = new SdpaEntries();
  private double claimed;

  private SdpaReader(byte[] content, SizeLimits limits) {
    this.limits = limits;
    claimed = content.length;
    scanner = new SdpaScanner(content);
  }

  /**
   * Reads a whole file.
   *
   * @throws MalformedFileException naming the line and the cause, which may be a limit
   */
  public static SdpaProblem read(byte[] content, SizeLimits limits) {
    return new SdpaReader(content, limits).problem();
  }

  private SdpaProblem problem() {
    int variableCount = count("the number of variables", 0);
    onThisLine(() -> limits.checkVariables(variableCount));
    claim((double) ROW_BYTES * Math.min(variableCount, scanner.mostNumbersLeft()));
    int[] sizes = blockSizes(count("the number of blocks", 1));
    double[] cost = cost(variableCount);
    return new SdpaProblem(cost, matrices(variableCount, sizes).toBlocks(variableCount, sizes));
  }

  /** Whether a file of this length can have something to say about so many rows. */
  static boolean isPlausible(long rows, long fileBytes) {
    return rows <= Math.max(ALWAYS_PLAUSIBLE, fileBytes);
  }

  /** Both formats have one header. The dense one is tried when the sparse one does not fit. */
  private SdpaEntries matrices(int variableCount, int[] sizes) {
    scanner.nextData();
    SdpaScanner start = scanner.copy();
    try {
      while (scanner.nextData()) {
        entry(variableCount, sizes);
      }
    } catch (MalformedFileException e) {
      // Without symmetry to check, a damaged sparse file could pass for a dense one.
      boolean checkable =
          entries.isEmpty() || start.followsBrace() || Arrays.stream(sizes).anyMatch(n -> n > 1);
      DenseSdpa dense = new DenseSdpa(start, variableCount, sizes);
      if (claimed <= limits.memory() && checkable && dense.isLikely()) {
        return dense.read();
      }
      throw e;
    }
    if (start.followsBrace() && new DenseSdpa(start, variableCount, sizes).isReadable()) {
      throw start.error(
          "the matrices read both as sparse and as dense; drop the braces from sparse entries, or"
              + " break a dense row over two lines");
    }
    return entries;
  }

  private void claim(double bytes) {
    claimed += bytes;
    if (claimed > limits.memory()) {
      onThisLine(() -> limits.checkMemory(claimed));
    }
  }

  private void onThisLine(Runnable check) {
    try {
      check.run();
    } catch (InvalidProblemException e) {
      throw scanner.error(e.getMessage());
    }
  }

  private int count(String what, int least) {
    expect(what);
    int count = scanner.integer(what);
    if (count < least) {
      throw scanner.error(what + " must be " + least + " or more, not " + count);
    }
    scanner.endLine(what);
    return count;
  }

  private int[] blockSizes(int count) {
    claim((double) BLOCK_BYTES * Math.min(count, scanner.mostNumbersLeft()));
    // A wrong count must not decide how much is allocated: the file's end is met first.
    int[] sizes = new int[Math.min(count, scanner.mostNumbersLeft())];
    String all = count + (count == 1 ? " block size" : " block sizes");
    for (int block = 0; block < count; block++) {
      expect("the " + all);
      int size = scanner.integer("a block size");
      if (size == 0 || size == Integer.MIN_VALUE) {
        throw scanner.error("block " + (block + 1) + " cannot have size " + size);
      }
      String name = "block " + (block + 1);
      onThisLine(() -> limits.checkOrder(name, size));
      sizes[block] = size;
    }
    long rows = Arrays.stream(sizes).mapToLong(Math::abs).sum();
    claim((double) ROW_BYTES * rows);
    if (!isPlausible(rows, scanner.mostNumbersLeft())) {
      throw scanner.error("the block sizes claim " + rows + " rows, far more than the file fills");
    }
    scanner.endLine(all);
    return sizes;
  }

  private double[] cost(int count) {
    double[] cost = new double[Math.min(count, scanner.mostNumbersLeft())];
    if (count == 0) {
      return cost;
    }
    String all = count + (count == 1 ? " objective coefficient" : " objective coefficients");
    String what = "the " + all;
    expect(what);
    int firstLine = scanner.line();
    for (int i = 0; i < count; i++) {
      expect(what);
      double coefficient = scanner.number("an objective coefficient");
      cost[i] = coefficient;
    }
    scanner.endLine(scanner.line() == firstLine ? all : all + " from line " + firstLine + " on");
    return cost;
  }

  private void entry(int variableCount, int[] sizes) {
    int matrix = index("the matrix number", 0, variableCount);
    int block = index("the block number", 1, sizes.length);
    int size = sizes[block - 1];
    int row = index("the row", 1, Math.abs(size));
    int column = index("the column", 1, Math.abs(size));
    expectOnLine("the value");
    double value = scanner.number("the value");
    scanner.endLine(ENTRY);
    if (size > 0 || row == column) {
      claim(ENTRY_BYTES);
      entries.add(matrix, block - 1, row - 1, column - 1, value, scanner.line());
    } else if (value != 0) {
      throw scanner.error(
          "block " + block + " is diagonal, so it has no entry (" + row + ", " + column + ")");
    }
  }

  private int index(String what, int least, int most) {
    expectOnLine(what);
    int index = scanner.integer(what);
    if (index < least || index > most) {
      throw scanner.error(what + " must be from " + least + " to " + most + ", not " + index);
    }
    return index;
  }

  private void expectOnLine(String what) {
    if (!scanner.lineHasData()) {
      throw scanner.error("expected " + ENTRY + ", but " + what + " is missing");
    }
  }

  private void expect(String what) {
    if (!scanner.nextData()) {
      throw scanner.error("the file ends short of " + what);
    }
  }
}
