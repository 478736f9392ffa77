package org.eigenbridge.service.jobs;

import java.util.logging.Level;
import java.util.logging.Logger;
import org.eigenbridge.solvers.problem.InvalidProblemException;

/** Why a call or a job has no result. The message is meant for the user. */
public final class JobFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. Stored jobs hold these names, so none may change. */
  public enum Kind {
    /** Also a problem that is too large. */
    BAD_INPUT,
    /** The queue or the disk is full. */
    NO_ROOM,
    STOPPING,
    NOT_FOUND,
    STILL_ACTIVE,
    DAMAGED,
    INTERNAL
  }

  private final Kind kind;

  JobFailure(Kind kind, String message) {
    this(kind, message, null);
  }

  JobFailure(Kind kind, String message, Throwable cause) {
    super(message, cause);
    this.kind = kind;
  }

  /** Classifies what decoding or solving threw, and logs it if it is a fault of the server. */
  public static JobFailure of(Throwable thrown) {
    if (thrown instanceof JobFailure failure) {
      return failure;
    }
    if (thrown instanceof InvalidProblemException) {
      return new JobFailure(Kind.BAD_INPUT, thrown.getMessage(), thrown);
    }
    if (thrown instanceof OutOfMemoryError) {
      return new JobFailure(
          Kind.BAD_INPUT,
          "the problem needs more memory than the server has ("
              + thrown.getMessage()
              + "): Java's -Xmx sets the limit",
          thrown);
    }
    Logger.getLogger(JobFailure.class.getName()).log(Level.SEVERE, "a job failed", thrown);
    return new JobFailure(Kind.INTERNAL, "internal error in the server: " + thrown, thrown);
  }

  static JobFailure notFound(String id) {
    return new JobFailure(
        Kind.NOT_FOUND,
        "no job '"
            + id
            + "' on this server: it may have been deleted, or dropped as the oldest (--keep-jobs, --keep-size)");
  }

  static JobFailure stopping() {
    return new JobFailure(Kind.STOPPING, "the server is shutting down");
  }

  public Kind kind() {
    return kind;
  }
}
