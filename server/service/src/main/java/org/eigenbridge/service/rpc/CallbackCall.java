package org.eigenbridge.service.rpc;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import org.eigenbridge.service.jobs.Evaluations;
import org.eigenbridge.service.jobs.JobFeed;
import org.eigenbridge.service.jobs.JobHandle;
import org.eigenbridge.service.jobs.Jobs;
import org.eigenbridge.solvers.problem.InvalidProblemException;
import org.eigenbridge.v1.Evaluate;
import org.eigenbridge.v1.SolveRequest;
import org.eigenbridge.v1.SolveResponse;
import org.eigenbridge.v1.SolveWithCallbacksRequest;
import org.eigenbridge.v1.SolveWithCallbacksResponse;

/** One call of SolveWithCallbacks. gRPC runs its handlers one at a time. */
final class CallbackCall implements StreamObserver<SolveWithCallbacksRequest> {
  private final Jobs jobs;
  private final JobStream<SolveWithCallbacksResponse> stream;
  private Evaluations evaluations = new Evaluations();
  private JobHandle job;

  CallbackCall(Jobs jobs, ServerCallStreamObserver<SolveWithCallbacksResponse> call) {

    this.jobs = jobs;
    stream = new JobStream<>(call, SolveWithCallbacksResponse::hasResult);
    stream.onRelease(this::release);
  }

  @Override
  public void onNext(SolveWithCallbacksRequest request) {
    if (stream.hasEnded()) {
      return;
    }
    try {
      if (request.hasStart() != (job == null)) {
        throw new InvalidProblemException("start must be the first message, and come only once");
      } else if (request.hasStart()) {
        start(request.getStart());
      } else if (!request.hasEvaluation() || !evaluations.answer(request.getEvaluation())) {
        throw new InvalidProblemException("each message after start must answer one evaluate");
      }
    } catch (RuntimeException | Error e) {
      stream.fail(e);
    }
  }

  @Override
  public void onError(Throwable cause) {
    release();
  }

  @Override
  public void onCompleted() {
    if (job == null) {
      stream.fail(new InvalidProblemException("the client closed its stream before start"));
    }
    closeEvaluations();
  }

  private void start(SolveRequest request) {
    job = jobs.attach(request.getTask(), /* withCallbacks= */ true);
    evaluations = job.evaluations().orElse(evaluations);
    JobFeed feed = new JobFeed(job, request.getSubscription(), 0);
    job.addWatcher(stream::pump);
    evaluations.onQuestion(stream::pump);
    stream.follow(() -> next(feed));
  }

  private SolveWithCallbacksResponse next(JobFeed feed) {
    var response = SolveWithCallbacksResponse.newBuilder();
    SolveResponse event = feed.poll();
    if (event == null) {
      Evaluate question = evaluations.takeQuestion();
      return question == null ? null : response.setEvaluate(question).build();
    }
    if (event.hasAccepted()) {
      return response.setAccepted(event.getAccepted()).build();
    }
    return event.hasIterate()
        ? response.setIterate(event.getIterate()).build()
        : response.setResult(event.getResult()).build();
  }

  private void release() {
    if (job != null) {
      jobs.forget(job);
    }
    closeEvaluations();
  }

  private void closeEvaluations() {
    evaluations.close(
        new InvalidProblemException("the client closed its stream, but an evaluation is needed"));
  }
}
