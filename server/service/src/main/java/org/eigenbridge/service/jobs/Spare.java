package org.eigenbridge.service.jobs;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.eigenbridge.solvers.pipeline.Memory;

/** A slot in which waiting jobs get short trials, one at a time. The scheduler's lock guards it. */
final class Spare {
  /** The length of a job's first and second trial. A first trial displaces a second. */
  private static final List<Duration> TRIALS =
      List.of(Duration.ofSeconds(1), Duration.ofSeconds(10));

  private Candidate trial;
  private long deadline;
  private boolean hasUntried;
  private boolean bySize;

  /** What a slot needs to know of a waiting job. */
  static class Candidate {
    final Memory memory;
    final boolean detached;

    /** The slot that may try it, or null. */
    Spare spare;

    volatile boolean onTrial;

    /** Its trial has been told to stop. */
    boolean dropped;

    private int trials;

    Candidate(Memory memory, boolean detached) {
      this.memory = memory;
      this.detached = detached;
    }
  }

  /** Returns the job whose trial begins now, if the slot is free. The queue is oldest first. */
  <T extends Candidate> Optional<T> begin(Collection<T> queue, Predicate<T> fits) {
    T best = null;
    for (T each : queue) {
      Candidate job = each;
      if (job.spare == this
          && job != trial
          && job.trials < TRIALS.size()
          && fits.test(each)
          && (best == null || precedes(job, best))) {
        best = each;
      }
    }
    Candidate next = best;
    hasUntried = next != null && next.trials == 0;
    if (trial != null || next == null) {
      return Optional.empty();
    }
    trial = next;
    trial.onTrial = true;
    deadline = System.nanoTime() + TRIALS.get(trial.trials).toNanos();
    bySize = !bySize;
    return Optional.of(best);
  }

  /**
   * Among the least tried, two guesses at the quickest take turns, so that no batch of long jobs
   * before or after it defeats both: the smallest, and the newest that a caller waits for.
   */
  private boolean precedes(Candidate newer, Candidate older) {
    if (newer.trials != older.trials) {
      return newer.trials < older.trials;
    }
    return bySize ? newer.memory.total() < older.memory.total() : older.detached || !newer.detached;
  }

  /** Whether the trial must stop now. Once it must, it always must. */
  boolean dropsTrial() {
    if (!trial.dropped) {
      boolean expired = System.nanoTime() - deadline > 0;
      trial.dropped = expired || (trial.trials > 0 && hasUntried);
      trial.trials += expired ? 1 : 0;
    }
    return trial.dropped;
  }

  void free() {
    trial.onTrial = false;
    trial.dropped = false;
    trial = null;
  }
}
