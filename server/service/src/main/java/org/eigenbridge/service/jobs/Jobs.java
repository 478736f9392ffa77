package org.eigenbridge.service.jobs;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.v1.Job;
import org.eigenbridge.v1.JobState;
import org.eigenbridge.v1.Status;
import org.eigenbridge.v1.Task;

/** A server's jobs, from their admission to their deletion. Failures are {@link JobFailure}s. */
public final class Jobs {

  private static final int LONGEST_NAME = 1000;

  /** Larger tasks are decoded two at a time, since that takes memory before any is reserved. */
  private static final int LARGE_TASK_BYTES = 64 << 10;

  /** How long stopped jobs have to deliver their best points. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  private final Function<Task, Work> decoder;
  private final Archive archive;
  private final JobObserver observer;
  private final Scheduler scheduler;
  private final Map<String, JobHandle> known = new ConcurrentHashMap<>();
  private final Semaphore largeDecodes = new Semaphore(2, true);

  /** The jobs that the shutdown stopped, as opposed to their users. */
  private final Set<JobHandle> interrupted = ConcurrentHashMap.newKeySet();

  private volatile boolean draining;

  /** The decoder validates a task, and turns it into a job's work. */
  public Jobs(
      Function<Task, Work> decoder, Capacity capacity, Archive archive, JobObserver observer) {
    this.decoder = decoder;
    this.archive = archive;
    this.observer = observer;
    scheduler = new Scheduler(capacity, this::end);
  }

  /** With the default limits, no data folder and no log. */
  public Jobs(Function<Task, Work> decoder) {
    this(decoder, Capacity.DEFAULT, Archive.inMemory(), JobObserver.NONE);
  }

  /** Makes the stored jobs known, and returns what queues the unfinished ones again. */
  public Runnable restore() throws IOException {
    List<JobHandle> stored = archive.restore();
    stored.forEach(job -> known.put(job.id(), job));
    dropExpired();
    List<JobHandle> unfinished = stored.stream().filter(job -> !job.hasEnded()).toList();
    return () -> unfinished.stream().takeWhile(job -> !draining).forEach(this::requeue);
  }

  private void requeue(JobHandle job) {
    try {
      if (job.isCancelled()) {
        end(job, Outcome.neverBegun());
      } else {
        scheduler.add(job, decode(archive.task(job)));
        finishCancelling(job);
      }
    } catch (RuntimeException | Error e) {
      // The record stays as it is: a server with other limits may be able to run it.
      endUnstored(job, Outcome.failed(JobFailure.of(e)));
    }
  }

  /** Queues a job that lives as long as its caller, who must {@link #forget} it. */
  public JobHandle attach(Task task, boolean withCallbacks) {
    String file = task.getFile().getName();
    return admit(
        task, Job.newBuilder().setName(file.length() <= LONGEST_NAME ? file : ""), withCallbacks);
  }

  /** Queues a job that stays until it is deleted or expires. */
  public JobHandle submit(Task task, String name) {
    return admit(
        task, Job.newBuilder().setDetached(true).setName(name), /* withCallbacks= */ false);
  }

  private JobHandle admit(Task task, Job.Builder summary, boolean withCallbacks) {
    JobHandle job = null;
    try {
      if (draining) {
        throw JobFailure.stopping();
      } else if (summary.getName().codePoints().count() > LONGEST_NAME) {
        throw new InvalidProblemException(
            "a job's name may have at most " + LONGEST_NAME + " characters");
      }
      scheduler.checkRoom(0);
      Work work = decode(task);
      if (work.evaluations().isPresent() && !withCallbacks) {
        throw new InvalidProblemException(
            summary.getDetached()
                ? "a problem with a callback needs its client while it runs, so it cannot be submitted: solve it"
                : "the problem has a callback term, which needs SolveWithCallbacks in place of Solve");
      }
      summary
          .setId(HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong()))
          .setState(JobState.JOB_STATE_QUEUED)
          .setSubmitted(JobTimes.stamp(Instant.now()));
      job = new JobHandle(summary.build(), work.evaluations());
      if (summary.getDetached()) {
        archive.accept(job, task);
      }
      known.put(job.id(), job);
      scheduler.offer(job, work);
      return job;
    } catch (RuntimeException | Error e) {
      if (job != null) {
        remove(job);
      }
      JobFailure failure = JobFailure.of(e);
      observer.refused(failure.kind());
      throw failure;
    }
  }

  private Work decode(Task task) {
    int permits = task.getSerializedSize() > LARGE_TASK_BYTES ? 1 : 0;
    if (permits > 0) {
      largeDecodes.acquireUninterruptibly();
    }
    try {
      return decoder.apply(task);
    } finally {
      largeDecodes.release(permits);
    }
  }

  public JobHandle find(String id) {
    JobHandle job = known.get(id);
    if (job == null) {
      throw JobFailure.notFound(id);
    }
    return job;
  }

  /** Oldest first. */
  public List<Job> list() {
    return known.values().stream()
        .map(JobHandle::summary)
        .sorted(JobTimes.by(Job::getSubmitted))
        .toList();
  }

  public Load load() {
    return scheduler.load();
  }

  /** Asks a job to stop. It still delivers a result. */
  public void cancel(JobHandle job) {
    job.markCancelled();
    finishCancelling(job);
  }

  private void finishCancelling(JobHandle job) {
    if (job.isCancelled() && scheduler.withdraw(job)) {
      end(job, Outcome.neverBegun());
    }
  }

  /** Drops a job that nobody will ask about again, and stops it if it still runs. */
  public void forget(JobHandle job) {
    known.remove(job.id());
    cancel(job);
  }

  public void delete(JobHandle job) {
    if (!job.hasEnded() && !job.isCancelled()) {
      throw new JobFailure(
          JobFailure.Kind.STILL_ACTIVE, "job " + job.id() + " has not ended: cancel it first");
    }
    remove(job);
    archive.storeAgain();
  }

  private void remove(JobHandle job) {
    archive.delete(job);
    known.remove(job.id());
  }

  private void end(JobHandle job, Outcome given) {
    boolean cutShort =
        interrupted.contains(job)
            && given.failure() == null
            && given.result().getStatus() == Status.STATUS_CANCELLED;
    Outcome outcome =
        cutShort
            ? given.withMessage(
                given.result().getMessage().replace("by the user", "because the server shut down"))
            : given;
    if (cutShort && archive.isDurable(job)) {
      suspend(job);
    } else if (job.summary().getDetached()) {
      Job summary = job.summaryAfter(outcome);
      observer.ended(summary);
      // Readers see only what would outlast a crash.
      Supplier<Outcome> kept = archive.keep(job, summary, outcome);
      dropExpired();
      job.end(summary, kept);
      archive.storeAgain();
    } else {
      endUnstored(job, outcome);
    }
  }

  private void endUnstored(JobHandle job, Outcome outcome) {
    Job summary = job.summaryAfter(outcome);
    observer.ended(summary);
    job.end(summary, () -> outcome);
  }

  /** Leaves a stored job for the next server, and tells its watchers to come back. */
  private static void suspend(JobHandle job) {
    Outcome pending = Outcome.failed(JobFailure.stopping());
    job.end(job.summary(), () -> pending);
  }

  private void dropExpired() {
    for (JobHandle job : archive.takeExpired()) {
      known.remove(job.id());
      try {
        archive.delete(job);
      } catch (JobFailure e) {
        // The archive has reported it, and the job that has just ended is not at fault.
      }
    }
  }

  /**
   * Takes no more jobs, and gives the accepted ones some time to finish. Then those that are stored
   * are left for the next server, and the others stop with their best points.
   */
  public void drain(Duration time, BooleanSupplier hurry) throws InterruptedException {
    draining = true;
    scheduler.withdrawAll(archive::isDurable).forEach(Jobs::suspend);
    if (!scheduler.awaitIdle(time, hurry)) {
      for (JobHandle job : known.values()) {
        if (!job.isCancelled()) {
          interrupted.add(job);
        }
      }
      for (JobHandle job : scheduler.withdrawAll(job -> true)) {
        if (archive.isDurable(job)) {
          suspend(job);
        } else {
          endUnstored(job, Outcome.failed(JobFailure.stopping()));
        }
      }
      interrupted.forEach(this::cancel);
      scheduler.awaitIdle(GRACE, () -> false);
    }
    archive.storeAgain();
  }
}
