package org.eigenbridge.service.jobs;

import com.google.protobuf.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.function.Function;
import org.eigenbridge.v1.Job;

/** The times in a job's summary. */
public final class JobTimes {
  private JobTimes() {}

  static Timestamp stamp(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  public static Instant instant(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }

  static Comparator<Job> by(Function<Job, Timestamp> time) {
    return Comparator.comparing(time.andThen(JobTimes::instant));
  }

  /** The seconds that a job which has ended spent in the queue. */
  public static double waited(Job job) {
    return between(job.getSubmitted(), job.hasStarted() ? job.getStarted() : job.getEnded());
  }

  /** The seconds for which a job which has ended ran. */
  public static double ran(Job job) {
    return job.hasStarted() ? between(job.getStarted(), job.getEnded()) : 0;
  }

  private static double between(Timestamp from, Timestamp to) {
    return Math.max(0, Duration.between(instant(from), instant(to)).toMillis() / 1e3);
  }
}
