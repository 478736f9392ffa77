package org.eigenbridge.service.rpc;

import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import org.eigenbridge.service.jobs.JobFailure;

/** Turns failures into gRPC's errors. */
final class Statuses {
  /** An error's text travels in a header, which clients refuse beyond 8 KB once escaped. */
  private static final int LONGEST_DESCRIPTION = 800;

  private Statuses() {}

  static StatusRuntimeException of(Throwable thrown) {
    JobFailure failure = JobFailure.of(thrown);
    Status status =
        switch (failure.kind()) {
          case BAD_INPUT -> Status.INVALID_ARGUMENT;
          case NO_ROOM -> Status.RESOURCE_EXHAUSTED;
          case STOPPING -> Status.UNAVAILABLE;
          case NOT_FOUND -> Status.NOT_FOUND;
          case STILL_ACTIVE -> Status.FAILED_PRECONDITION;
          case DAMAGED -> Status.DATA_LOSS;
          case INTERNAL -> Status.INTERNAL;
        };
    return status.withDescription(shortened(failure.getMessage())).asRuntimeException();
  }

  /** Shortens in the middle: the place comes first, the cause last, and long names in between. */
  private static String shortened(String text) {
    int half = LONGEST_DESCRIPTION / 2;
    return text.length() <= LONGEST_DESCRIPTION
        ? text
        : text.substring(0, half) + "..." + text.substring(text.length() - half);
  }
}
