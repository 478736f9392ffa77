package org.eigenbridge.solvers.linalg;

import java.util.function.Supplier;

/** The linear-algebra back end of this process: OpenBLAS where it loads, and EJML elsewhere. */
public final class Backend {
  private static final Kernels KERNELS = load();
  private static int solves;

  private Backend() {}

  private static Kernels load() {
    if ("ejml".equalsIgnoreCase(System.getenv("EIGENBRIDGE_BACKEND"))) {
      return new EjmlKernels();
    }
    try {
      return new OpenBlasKernels();
    } catch (LinkageError | RuntimeException noNativeLibrary) {
      // JavaCPP's pointers wrap the link error when JavaCPP's own library is the missing one.
      return new EjmlKernels();
    }
  }

  static Kernels kernels() {
    return KERNELS;
  }

  /** Loads the back end if need be, and names it. */
  public static String name() {
    return KERNELS.name();
  }

  /** Runs one solve. Solves that run together divide the cores, and each frees its workspace. */
  public static <T> T asSolve(Supplier<T> solve) {
    count(1);
    try {
      return solve.get();
    } finally {
      count(-1);
      KERNELS.release();
    }
  }

  /** How many cores a solve may use now. */
  public static synchronized int cores() {
    return Math.max(1, Runtime.getRuntime().availableProcessors() / Math.max(1, solves));
  }

  private static synchronized void count(int change) {
    solves += change;
    KERNELS.share(Math.max(1, solves));
  }
}
