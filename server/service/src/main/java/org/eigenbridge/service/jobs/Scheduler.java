package org.eigenbridge.service.jobs;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eigenbridge.service.limits.ByteSize;
import org.eigenbridge.solvers.pipeline.Memory;

/**
 * Starts jobs in order of arrival, as slots and memory allow.
 *
 * <p>Size does not tell how long a job will take. So while all slots are busy, small jobs get short
 * trials in a spare one. A trial's iterates stay hidden, so one that runs out of time is dropped
 * unseen and keeps its place in the queue.
 */
final class Scheduler {
  /** The length of a job's first and second trial. A first trial displaces a second. */
  private static final List<Duration> TRIALS =
      List.of(Duration.ofSeconds(1), Duration.ofSeconds(10));

  private static final long SMALL_BYTES = 64L << 20;

  private final Capacity capacity;
  private final BiConsumer<JobHandle, Outcome> onEnd;
  private final ExecutorService workers = Threads.newPool("eigenbridge-worker-");
  private final Lane plain = new Lane();

  /** Jobs with callbacks mostly wait for their clients, and cannot be tried unseen. */
  private final Lane conversing = new Lane();

  private Entry trial;
  private boolean hasUntried;
  private double reserved;
  private double queuedData;

  /** Threads that still have to deliver an outcome, which is after they give up their slots. */
  private int busy;

  private static final class Lane {
    /** A job on trial still counts as waiting. */
    final Map<JobHandle, Entry> waiting = new LinkedHashMap<>();

    int running;
  }

  private static final class Entry {
    final JobHandle job;
    final Work work;
    final Memory memory;
    final Lane lane;
    Attempt attempt;
    int trials;
    long trialEnd;
    volatile boolean onTrial;
    boolean dropped;

    Entry(JobHandle job, Work work, Lane lane) {
      this.job = job;
      this.work = work;
      this.lane = lane;
      memory = work.memory();
    }
  }

  /** {@code onEnd} gets each outcome, with no lock held. */
  Scheduler(Capacity capacity, BiConsumer<JobHandle, Outcome> onEnd) {
    this.capacity = capacity;
    this.onEnd = onEnd;
  }

  /** Refuses one more job, whose data take so many bytes, if the queue is full. */
  synchronized void checkRoom(double data) {
    if (queued() >= capacity.queue()) {
      throw full("at its limit of " + capacity.queue() + " jobs", "--max-queue");
    } else if (queued() > 0 && queuedData + data > capacity.memory() / 4.0) {
      throw full(
          "with " + ByteSize.format(queuedData) + " of data, at a quarter of the memory",
          "--max-memory");
    }
  }

  private static JobFailure full(String state, String flag) {
    return new JobFailure(
        JobFailure.Kind.NO_ROOM,
        "the queue is full, " + state + " set by serve " + flag + ": try again later");
  }

  synchronized void offer(JobHandle job, Work work) {
    checkRoom(work.memory().data());
    add(job, work);
  }

  /** Queues a job that was accepted before, whether there is room or not. */
  synchronized void add(JobHandle job, Work work) {
    Entry entry = new Entry(job, work, work.evaluations().isPresent() ? conversing : plain);
    entry.lane.waiting.put(job, entry);
    queuedData += entry.memory.data();
    dispatch();
  }

  /**
   * Takes a job out of the queue. False if it is not there or is on trial, and so ends by itself.
   */
  synchronized boolean withdraw(JobHandle job) {
    Entry entry = plain.waiting.getOrDefault(job, conversing.waiting.get(job));
    if (entry == null || entry == trial) {
      return false;
    }
    leaveQueue(entry);
    dispatch();
    return true;
  }

  /** Takes every job that passes the test out of the queue at once, so that none of them starts. */
  synchronized List<JobHandle> withdrawAll(Predicate<JobHandle> test) {
    List<Entry> leaving =
        Stream.of(plain, conversing)
            .flatMap(lane -> lane.waiting.values().stream())
            .filter(entry -> entry != trial && test.test(entry.job))
            .toList();
    leaving.forEach(this::leaveQueue);
    dispatch();
    return leaving.stream().map(entry -> entry.job).toList();
  }

  synchronized Load load() {
    return new Load(plain.running + conversing.running, queued(), reserved);
  }

  /** Waits until nothing runs or waits, and tells whether that came in time. */
  synchronized boolean awaitIdle(Duration limit, BooleanSupplier giveUp)
      throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    while (busy > 0 && System.nanoTime() - deadline < 0 && !giveUp.getAsBoolean()) {
      wait(50);
    }
    return busy == 0;
  }

  private int queued() {
    return plain.waiting.size() + conversing.waiting.size();
  }

  private void leaveQueue(Entry entry) {
    entry.lane.waiting.remove(entry.job);
    queuedData = queued() == 0 ? 0 : queuedData - entry.memory.data();
  }

  private void dispatch() {
    fillSlots(plain);
    fillSlots(conversing);
    Optional<Entry> next = nextTrial();
    hasUntried = next.filter(entry -> entry.trials == 0).isPresent();
    if (trial == null) {
      next.ifPresent(this::beginTrial);
    }
  }

  private void fillSlots(Lane lane) {
    while (lane.running < capacity.solves() && !lane.waiting.isEmpty()) {
      Entry entry = lane.waiting.values().iterator().next();
      boolean fits =
          reserved + entry.memory.total() <= capacity.memory()
              || plain.running + conversing.running == 0;
      if (entry.dropped || !(fits || (lane == conversing && isSmall(entry)))) {
        return;
      }
      leaveQueue(entry);
      lane.running++;
      reserved += entry.memory.total();
      if (entry == trial) {
        trial = null;
        entry.onTrial = false;
        entry.job.show(entry.attempt);
        workers.execute(entry.job::notifyWatchers);
      } else {
        begin(entry);
      }
    }
  }

  private boolean isSmall(Entry entry) {
    return entry.memory.total() <= Math.min(SMALL_BYTES, capacity.memory() / 8);
  }

  /** The newest of the least tried, so that a new job waits for one trial at most. */
  private Optional<Entry> nextTrial() {
    Entry best = null;
    for (Entry entry : plain.waiting.values()) {
      if (isSmall(entry)
          && entry.trials < TRIALS.size()
          && (best == null || entry.trials <= best.trials)) {
        best = entry;
      }
    }
    return Optional.ofNullable(best);
  }

  private void beginTrial(Entry entry) {
    trial = entry;
    entry.onTrial = true;
    entry.trialEnd = System.nanoTime() + TRIALS.get(entry.trials).toNanos();
    begin(entry);
  }

  private void begin(Entry entry) {
    Attempt attempt = new Attempt(entry.job.summary().getDetached());
    entry.attempt = attempt;
    if (!entry.onTrial) {
      entry.job.show(attempt);
    }
    busy++;
    workers.execute(() -> run(entry, attempt));
  }

  private void run(Entry entry, Attempt attempt) {
    try {
      Outcome outcome =
          attempt.run(
              entry.work,
              entry.job::notifyWatchers,
              () -> entry.job.isCancelled() || (entry.onTrial && mustYield(entry)));
      if (release(entry)) {
        onEnd.accept(entry.job, outcome);
      }
    } finally {
      synchronized (this) {
        busy--;
        notifyAll();
      }
    }
  }

  private synchronized boolean mustYield(Entry entry) {
    if (entry == trial && !entry.dropped) {
      boolean expired = System.nanoTime() - entry.trialEnd > 0;
      entry.dropped = expired || (entry.trials > 0 && hasUntried);
      entry.trials += expired ? 1 : 0;
    }
    return entry.dropped;
  }

  /** Frees the job's slot. False if it was a dropped trial, whose outcome does not count. */
  private synchronized boolean release(Entry entry) {
    boolean counts = !entry.dropped || entry.job.isCancelled();
    if (entry != trial) {
      entry.lane.running--;
      reserved = plain.running + conversing.running == 0 ? 0 : reserved - entry.memory.total();
    } else {
      if (counts) {
        leaveQueue(entry);
        entry.job.show(entry.attempt);
      }
      trial = null;
    }
    entry.attempt = null;
    entry.onTrial = false;
    entry.dropped = false;
    dispatch();
    return counts;
  }
}
