package org.eigenbridge.service.jobs;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.Status;

/**
 * How a job ended: with a result or with a failure, and the other null.
 *
 * @param iterates all that are kept, in order. The result's history may be a sample of them.
 */
record Outcome(List<Iterate> iterates, Result result, JobFailure failure) {
  /** Made beforehand, for when nothing can be. */
  static final Outcome OUT_OF_MEMORY =
      failed(JobFailure.of(new OutOfMemoryError("Java heap space")));

  static Outcome failed(JobFailure failure) {
    return new Outcome(List.of(), null, failure);
  }

  static Outcome cancelled(String message) {
    return new Outcome(
        List.of(),
        Result.newBuilder().setStatus(Status.STATUS_CANCELLED).setMessage(message).build(),
        null);
  }

  /** The first iterate with a larger number, or null. */
  Iterate after(int iteration) {
    int found =
        Collections.binarySearch(
            iterates,
            Iterate.newBuilder().setIteration(iteration).build(),
            Comparator.comparingInt(Iterate::getIteration));
    int next = found >= 0 ? found + 1 : -found - 1;
    return next < iterates.size() ? iterates.get(next) : null;
  }

  Result resultOrThrow() {
    if (failure != null) {
      throw failure;
    }
    return result;
  }

  /** About how much of the heap it takes. */
  long bytes() {
    return (result == null ? 0 : result.getSerializedSize())
        + iterates.stream().mapToLong(IterateLog::bytesOf).sum();
  }
}
