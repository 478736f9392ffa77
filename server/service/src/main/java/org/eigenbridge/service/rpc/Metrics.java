package org.eigenbridge.service.rpc;

import com.sun.net.httpserver.Authenticator;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpPrincipal;
import com.sun.net.httpserver.HttpsConfigurator;
import io.prometheus.metrics.core.metrics.Counter;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import io.prometheus.metrics.exporter.httpserver.HTTPServer;
import io.prometheus.metrics.instrumentation.jvm.JvmMetrics;
import io.prometheus.metrics.model.registry.PrometheusRegistry;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.eigenbridge.service.codec.Names;
import org.eigenbridge.service.jobs.JobFailure;
import org.eigenbridge.service.jobs.JobObserver;
import org.eigenbridge.service.jobs.JobTimes;
import org.eigenbridge.service.jobs.Jobs;
import org.eigenbridge.v1.Job;
import org.eigenbridge.v1.JobState;

/** Counts what the jobs do, for Prometheus. No label holds a user's text. */
public final class Metrics implements JobObserver {
  private static final int MOST_SCRAPES = 10;
  private static final double[] SECONDS = {0.01, 0.1, 1, 10, 60, 600, 3600};

  private final PrometheusRegistry registry = new PrometheusRegistry();
  private final Counter ended =
      counter("jobs", "Jobs that have ended").labelNames("status").register(registry);
  private final Counter refused =
      counter("refusals", "Tasks that did not become jobs").labelNames("reason").register(registry);
  private final Counter troubles =
      counter("storage_errors", "Failed reads and writes in the data folder").register(registry);
  private final Histogram waits = histogram("wait_seconds", "Time from acceptance to start");
  private final Histogram solves = histogram("solve_seconds", "Time from start to end");

  private static Counter.Builder counter(String name, String help) {
    return Counter.builder().name("eigenbridge_" + name + "_total").help(help).withoutExemplars();
  }

  private Histogram histogram(String name, String help) {
    return Histogram.builder()
        .name("eigenbridge_" + name)
        .help(help)
        .classicOnly()
        .classicUpperBounds(SECONDS)
        .withoutExemplars()
        .register(registry);
  }

  private void gauge(String name, String help, DoubleSupplier value) {
    GaugeWithCallback.builder()
        .name("eigenbridge_" + name)
        .help(help)
        .callback(sink -> sink.call(value.getAsDouble()))
        .register(registry);
  }

  /** Serves /metrics behind the same guards as the solver, and returns the port. */
  public int listen(InetSocketAddress address, Access access, Jobs jobs) throws IOException {
    gauge("running_jobs", "Jobs that run", () -> jobs.load().running());
    gauge("queued_jobs", "Jobs that wait", () -> jobs.load().queued());
    gauge("reserved_bytes", "Estimated memory of the running jobs", () -> jobs.load().reserved());
    JvmMetrics.builder().register(registry);
    // The library's own pool never shrinks.
    var threads =
        new ThreadPoolExecutor(
            MOST_SCRAPES,
            MOST_SCRAPES,
            10,
            TimeUnit.SECONDS,
            new ArrayBlockingQueue<Runnable>(100));
    threads.allowCoreThreadTimeOut(true);
    HTTPServer.Builder server =
        HTTPServer.builder()
            .inetAddress(address.getAddress())
            .port(address.getPort())
            .executorService(threads)
            .registry(registry);
    access.tls().ifPresent(tls -> server.httpsConfigurator(new HttpsConfigurator(tls.context())));
    access.token().ifPresent(token -> server.authenticator(guard(token)));
    return server.buildAndStart().getPort();
  }

  private static Authenticator guard(BearerToken token) {
    return new Authenticator() {
      @Override
      public Authenticator.Result authenticate(HttpExchange exchange) {
        if (token.admits(exchange.getRequestHeaders().getFirst("Authorization"))) {
          return new Success(new HttpPrincipal("token", "eigenbridge"));
        }
        exchange.getResponseHeaders().set("WWW-Authenticate", "Bearer");
        return new Failure(HttpURLConnection.HTTP_UNAUTHORIZED);
      }
    };
  }

  @Override
  public void ended(Job job) {
    ended
        .labelValues(
            job.getState() == JobState.JOB_STATE_FAILED ? "error" : Names.of(job.getStatus()))
        .inc();
    waits.observe(JobTimes.waited(job));
    if (job.hasStarted()) {
      solves.observe(JobTimes.ran(job));
    }
  }

  @Override
  public void refused(JobFailure.Kind why) {
    refused.labelValues(why.name().toLowerCase(Locale.ROOT)).inc();
  }

  @Override
  public void trouble(String text) {
    troubles.inc();
  }
}
