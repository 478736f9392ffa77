package org.eigenbridge.client;

import com.google.protobuf.Message;
import io.grpc.MethodDescriptor;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.eigenbridge.client.EigenbridgeException.Kind;
import org.eigenbridge.client.internal.Connection;
import org.eigenbridge.client.internal.Events;
import org.eigenbridge.client.internal.Responses;
import org.eigenbridge.client.internal.Watch;
import org.eigenbridge.v1.Accepted;
import org.eigenbridge.v1.CancelJobRequest;
import org.eigenbridge.v1.DeleteJobRequest;
import org.eigenbridge.v1.Evaluate;
import org.eigenbridge.v1.Evaluation;
import org.eigenbridge.v1.GetJobRequest;
import org.eigenbridge.v1.Iterate;
import org.eigenbridge.v1.Job;
import org.eigenbridge.v1.ListJobsRequest;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.SolveRequest;
import org.eigenbridge.v1.SolveWithCallbacksRequest;
import org.eigenbridge.v1.SolveWithCallbacksResponse;
import org.eigenbridge.v1.SolverServiceGrpc;
import org.eigenbridge.v1.SubmitJobRequest;
import org.eigenbridge.v1.Subscription;
import org.eigenbridge.v1.Task;
import org.eigenbridge.v1.WatchJobRequest;

/** A connection to one server. Threads may share it. Failures are {@link EigenbridgeException}s. */
public final class EigenbridgeClient implements AutoCloseable {
  private static final Subscription ITERATES = Subscription.newBuilder().setIterates(true).build();
  private static final Duration LONGEST = Duration.ofNanos(Watch.NO_TIMEOUT);

  private final Connection connection;

  private EigenbridgeClient(Connection connection) {
    this.connection = connection;
  }

  /** Connects to a server with the token and the CA that the environment names. */
  public static EigenbridgeClient connect(String address) {
    return connect(address, Access.fromEnvironment());
  }

  /**
   * Connects to the server at HOST:PORT or tls://HOST:PORT. The first call shows whether it can be
   * reached.
   */
  public static EigenbridgeClient connect(String address, Access access) {
    return new EigenbridgeClient(
        Connection.to(Collections.singletonList(address), access.token(), access.trustedCa()));
  }

  /**
   * Starts a private server, which ends with this client or this process.
   *
   * @param serverFolder the folder that holds eigenbridge-server.jar
   */
  public static EigenbridgeClient startPrivate(Path serverFolder) {
    return new EigenbridgeClient(Connection.toPrivateServer(serverFolder, System.getenv()));
  }

  /** Solves a task. Interrupting the thread cancels the job. */
  public Result solve(Task task) throws InterruptedException {
    return run(task, Subscription.getDefaultInstance(), iterate -> false);
  }

  /** Solves a task, and stops with the best point once {@code stop} returns true for an iterate. */
  public Result solve(Task task, Predicate<Iterate> stop) throws InterruptedException {
    return run(task, ITERATES, stop);
  }

  /**
   * Solves a task with callback terms, which {@code evaluator} computes on this thread. An
   * exception that it throws cancels the job and passes through unchanged.
   */
  public Result solveWithCallbacks(Task task, Function<Evaluate, Evaluation> evaluator)
      throws InterruptedException {
    return converse(task, Subscription.getDefaultInstance(), evaluator, iterate -> false);
  }

  /** Solves a task with callback terms, and stops once {@code stop} returns true for an iterate. */
  public Result solveWithCallbacks(
      Task task, Function<Evaluate, Evaluation> evaluator, Predicate<Iterate> stop)
      throws InterruptedException {
    return converse(task, ITERATES, evaluator, stop);
  }

  /**
   * Queues a task as a job that outlives this call, and this client unless the server is private.
   *
   * @param name any text, to recognise the job by; may be empty
   */
  public Job submit(Task task, String name) throws InterruptedException {
    SubmitJobRequest request = SubmitJobRequest.newBuilder().setTask(task).setName(name).build();
    return ask(SolverServiceGrpc.getSubmitJobMethod(), request).getJob();
  }

  /** Describes a job as it stands, without waiting. */
  public Job job(String id) throws InterruptedException {
    GetJobRequest request = GetJobRequest.newBuilder().setJobId(id).build();
    return ask(SolverServiceGrpc.getGetJobMethod(), request).getJob();
  }

  /** Describes the server's jobs, oldest first. */
  public List<Job> jobs() throws InterruptedException {
    return ask(SolverServiceGrpc.getListJobsMethod(), ListJobsRequest.getDefaultInstance())
        .getJobsList();
  }

  /** Waits for a job's result, also through an outage. Interrupting leaves the job running. */
  public Result result(String id) throws InterruptedException {
    return result(id, LONGEST);
  }

  /** Waits for a job's result, and fails with the kind TIMEOUT if it does not end in time. */
  public Result result(String id, Duration timeout) throws InterruptedException {
    WatchJobRequest request = WatchJobRequest.newBuilder().setJobId(id).build();
    long nanos = timeout.compareTo(LONGEST) < 0 ? timeout.toNanos() : Watch.NO_TIMEOUT;
    return follow(new Watch(connection, request, nanos), iterate -> false, evaluate -> {});
  }

  /**
   * Passes a job's iterates, from the one numbered {@code start}, to {@code stop}, and returns its
   * result. A dropped stream resumes with no gap or repeat. True from {@code stop} cancels the job;
   * an exception from it, or an interrupt, leaves the job running.
   */
  public Result watch(String id, int start, Predicate<Iterate> stop) throws InterruptedException {
    WatchJobRequest request =
        WatchJobRequest.newBuilder()
            .setJobId(id)
            .setSubscription(ITERATES)
            .setFromIteration(start)
            .build();
    return follow(new Watch(connection, request, Watch.NO_TIMEOUT), stop, evaluate -> {});
  }

  /** Asks a job to stop, and returns at once. Its result will hold its best point. */
  public void cancel(String id) throws InterruptedException {
    ask(SolverServiceGrpc.getCancelJobMethod(), CancelJobRequest.newBuilder().setJobId(id).build());
  }

  /** Removes a job that has ended or been cancelled, with its result. */
  public void delete(String id) throws InterruptedException {
    ask(SolverServiceGrpc.getDeleteJobMethod(), DeleteJobRequest.newBuilder().setJobId(id).build());
  }

  private <Q, R> R ask(MethodDescriptor<Q, R> method, Q request) throws InterruptedException {
    try (Responses<R> reply = connection.start(method, request)) {
      return reply.take();
    }
  }

  private Result run(Task task, Subscription subscription, Predicate<Iterate> stop)
      throws InterruptedException {
    SolveRequest request =
        SolveRequest.newBuilder().setTask(task).setSubscription(subscription).build();
    return follow(
        connection.start(SolverServiceGrpc.getSolveMethod(), request), stop, evaluate -> {});
  }

  private Result converse(
      Task task,
      Subscription subscription,
      Function<Evaluate, Evaluation> evaluator,
      Predicate<Iterate> stop)
      throws InterruptedException {
    SolveWithCallbacksRequest request =
        SolveWithCallbacksRequest.newBuilder()
            .setStart(SolveRequest.newBuilder().setTask(task).setSubscription(subscription))
            .build();
    Responses<SolveWithCallbacksResponse> events =
        connection.start(SolverServiceGrpc.getSolveWithCallbacksMethod(), request);
    return follow(
        events,
        stop,
        evaluate ->
            events.send(
                SolveWithCallbacksRequest.newBuilder()
                    .setEvaluation(evaluator.apply(evaluate))
                    .build()));
  }

  /** Reads a job's events up to its result, and closes them. */
  private Result follow(
      Events<? extends Message> events, Predicate<Iterate> stop, Consumer<Evaluate> answer)
      throws InterruptedException {
    try (Events<? extends Message> open = events) {
      String id = "";
      boolean stopping = false;
      for (Message response = open.take(); response != null; response = open.take()) {
        // Every kind of response is one oneof of the same events.
        for (Object event : response.getAllFields().values()) {
          if (event instanceof Result) {
            return (Result) event;
          } else if (event instanceof Evaluate) {
            answer.accept((Evaluate) event);
          } else if (event instanceof Accepted) {
            id = ((Accepted) event).getJobId();
          } else if (event instanceof Iterate && !stopping && stop.test((Iterate) event)) {
            stopping = true;
            cancelIfKnown(id);
          }
        }
      }
    }
    throw new EigenbridgeException(Kind.SERVER_ERROR, "The server sent no result.");
  }

  private void cancelIfKnown(String id) throws InterruptedException {
    try {
      cancel(id);
    } catch (EigenbridgeException e) {
      // A job that has just finished is unknown, and its result is on the way.
      if (e.kind() != Kind.NOT_FOUND) {
        throw e;
      }
    }
  }

  /** Cancels the running calls, and ends the server if it is private. */
  @Override
  public void close() {
    connection.close();
  }
}
