package org.eigenbridge.client.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.client.EigenbridgeException.Kind;
import org.eigenbridge.v1.GetJobRequest;
import org.eigenbridge.v1.GetJobResponse;
import org.eigenbridge.v1.JobState;
import org.eigenbridge.v1.SolverServiceGrpc;
import org.eigenbridge.v1.WatchJobRequest;
import org.eigenbridge.v1.WatchJobResponse;

/** A job's events as one stream, however often the call beneath it drops. */
public final class Watch implements Events<WatchJobResponse> {
  public static final long NO_TIMEOUT = Long.MAX_VALUE;

  private static final long FIRST_PAUSE = MILLISECONDS.toNanos(100);
  private static final long LONGEST_PAUSE = SECONDS.toNanos(2);

  /** A longer gap between two polls means that this machine slept. */
  private static final long LONGEST_TICK = SECONDS.toNanos(2);

  /** How long past the timeout the server may take to say whether the job has ended. */
  private static final long INQUIRY_NANOS = SECONDS.toNanos(3);

  private final Connection connection;
  private final WatchJobRequest.Builder request;
  private final long patience;
  private final long started = System.nanoTime();
  private long timeout;

  /** Null during the pause after a drop. */
  private Responses<WatchJobResponse> call;

  private Responses<GetJobResponse> inquiry;
  private long inquiryStarted;
  private boolean accepted;
  private boolean hasResult;
  private long pause = FIRST_PAUSE;
  private long resumeAt;
  private long lastTick = started;
  private long outage;

  /** Starts to watch. Polling fails if the job has not ended within the timeout. */
  public Watch(Connection connection, WatchJobRequest request, long timeoutNanos) {
    this(connection, request, timeoutNanos, SECONDS.toNanos(60));
  }

  Watch(Connection connection, WatchJobRequest request, long timeout, long patience) {
    this.connection = connection;
    this.request = request.toBuilder();
    this.timeout = timeout;
    this.patience = patience;
    call = connection.start(SolverServiceGrpc.getWatchJobMethod(), request);
  }

  @Override
  public WatchJobResponse poll(long nanos) throws InterruptedException {
    long now = System.nanoTime();
    boolean connected = call != null && call.wasAnswered();
    outage = connected ? 0 : outage + Math.min(now - lastTick, LONGEST_TICK);
    lastTick = now;
    if (accepted && now - started >= timeout && !hasWaiting()) {
      checkTimeout(connected);
    }
    if (call == null) {
      NANOSECONDS.sleep(Math.min(nanos, resumeAt - now));
      if (System.nanoTime() - resumeAt >= 0) {
        call = connection.start(SolverServiceGrpc.getWatchJobMethod(), request.build());
      }
      return null;
    }
    try {
      WatchJobResponse event = call.poll(nanos);
      return event != null && isNews(event) ? event : null;
    } catch (EigenbridgeException e) {
      pauseAfter(e);
      return null;
    }
  }

  private boolean isNews(WatchJobResponse event) {
    if (event.hasAccepted()) {
      boolean first = !accepted;
      accepted = true;
      return first;
    } else if (event.hasIterate()) {
      request.setFromIteration(event.getIterate().getIteration() + 1);
      pause = FIRST_PAUSE;
    }
    hasResult = event.hasResult();
    return true;
  }

  private void pauseAfter(EigenbridgeException failure) {
    // A stream can drop before its first event, so even a server not yet heard from gets a moment.
    boolean unheard = !accepted && pause >= SECONDS.toNanos(1);
    if (failure.kind() != Kind.UNAVAILABLE || unheard || !connection.mayRecover()) {
      throw failure;
    } else if (accepted && outage >= patience) {
      throw new EigenbridgeException(
          Kind.UNAVAILABLE,
          "Lost the server at "
              + connection.address()
              + ". Job "
              + request.getJobId()
              + " may still run: watch it again when the server is back.");
    }
    call.close();
    call = null;
    resumeAt = System.nanoTime() + pause;
    pause = Math.min(2 * pause, LONGEST_PAUSE);
  }

  /** The timeout is for the job to end. A result that is on its way is waited for. */
  private void checkTimeout(boolean connected) throws InterruptedException {
    if (connected && inquiry == null) {
      GetJobRequest question = GetJobRequest.newBuilder().setJobId(request.getJobId()).build();
      inquiry = connection.start(SolverServiceGrpc.getGetJobMethod(), question);
      inquiryStarted = System.nanoTime();
    }
    GetJobResponse answer = connected ? inquiry.poll(0) : null;
    JobState state = answer == null ? null : answer.getJob().getState();
    if (state == JobState.JOB_STATE_FINISHED || state == JobState.JOB_STATE_FAILED) {
      timeout = NO_TIMEOUT;
    } else if (!connected || answer != null || System.nanoTime() - inquiryStarted > INQUIRY_NANOS) {
      throw new EigenbridgeException(
          Kind.TIMEOUT,
          "Job " + request.getJobId() + " gave no result in time, and is left running.");
    }
  }

  @Override
  public boolean hasWaiting() {
    return call != null && call.hasWaiting();
  }

  @Override
  public boolean wasAnswered() {
    return accepted;
  }

  @Override
  public boolean isFinished() {
    return hasResult || (call != null && call.isFinished());
  }

  @Override
  public void close() {
    if (call != null) {
      call.close();
    }
    if (inquiry != null) {
      inquiry.close();
    }
  }
}
