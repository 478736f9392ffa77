package org.eigenbridge.service.cli;

import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.eigenbridge.service.codec.SolveTask;
import org.eigenbridge.service.jobs.JobFeed;
import org.eigenbridge.service.jobs.JobHandle;
import org.eigenbridge.service.jobs.Jobs;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.SolveRequest;
import org.eigenbridge.v1.SolveResponse;

/** Runs a job in this process as the server would, without the start-up time of a transport. */
final class LocalConnection implements Connection {
  private final Jobs jobs = new Jobs(SolveTask::decode);
  private volatile JobHandle job;

  @Override
  public Result solve(SolveRequest request, Consumer<SolveResponse> events)
      throws InterruptedException {
    job = jobs.attach(request.getTask(), /* withCallbacks= */ false);
    Semaphore changes = new Semaphore(0);
    job.addWatcher(changes::release);
    JobFeed feed = new JobFeed(job, request.getSubscription(), 0);
    while (true) {
      SolveResponse event = feed.poll();
      if (event == null) {
        changes.acquire();
      } else if (event.hasResult()) {
        return event.getResult();
      } else {
        events.accept(event);
      }
    }
  }

  @Override
  public void cancel(String jobId) {
    jobs.cancel(job);
  }

  @Override
  public void close() {
    if (job != null) {
      jobs.forget(job);
    }
  }
}
