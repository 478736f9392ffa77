package org.eigenbridge.client;

/** A call that gave no result. The message names the cause and, where it can, the remedy. */
public final class EigenbridgeException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Why a call failed. */
  public enum Kind {
    /** The problem or an option is not valid, or the problem is past a size limit. */
    INVALID_PROBLEM,
    /** No Java that can run a private server was found. */
    NO_JAVA,
    /** The server could not be started, reached or trusted, or went away. */
    UNAVAILABLE,
    /** The server refused the token. */
    ACCESS_DENIED,
    /** The server does not know the job. */
    NOT_FOUND,
    /** There is no room at present: in the server's queue, on its disk, or in this Java heap. */
    RESOURCE_EXHAUSTED,
    /** The job cannot be deleted, since it has neither ended nor been cancelled. */
    FAILED_PRECONDITION,
    /** The job's stored record cannot be read. */
    DATA_LOSS,
    /** The job did not end in the time given, and goes on. */
    TIMEOUT,
    /** Any other fault. */
    SERVER_ERROR
  }

  private final Kind kind;

  /** Creates an exception whose message can be shown to a user as it is. */
  public EigenbridgeException(Kind kind, String message) {
    super(message);
    this.kind = kind;
  }

  /** Returns why the call failed. */
  public Kind kind() {
    return kind;
  }
}
