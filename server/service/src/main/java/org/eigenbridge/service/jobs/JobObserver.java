package org.eigenbridge.service.jobs;

import org.eigenbridge.v1.Job;

/** Told what a server's jobs do. Its methods are called on many threads, and must not block. */
public interface JobObserver {
  /** Tells nobody. */
  JobObserver NONE = new JobObserver() {};

  /** Once for each job. */
  default void ended(Job job) {}

  /** A task did not become a job. */
  default void refused(JobFailure.Kind why) {}

  /** Something went wrong with the data folder. */
  default void trouble(String text) {}

  default JobObserver and(JobObserver second) {
    JobObserver first = this;
    return new JobObserver() {
      @Override
      public void ended(Job job) {
        first.ended(job);
        second.ended(job);
      }

      @Override
      public void refused(JobFailure.Kind why) {
        first.refused(why);
        second.refused(why);
      }

      @Override
      public void trouble(String text) {
        first.trouble(text);
        second.trouble(text);
      }
    };
  }
}
