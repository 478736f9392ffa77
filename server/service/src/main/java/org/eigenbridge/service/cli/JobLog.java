package org.eigenbridge.service.cli;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.eigenbridge.service.codec.Names;
import org.eigenbridge.service.jobs.JobObserver;
import org.eigenbridge.service.jobs.JobTimes;
import org.eigenbridge.v1.Job;
import org.eigenbridge.v1.JobState;

/** One line for each job, on standard error. A log that nobody reads holds up no solve. */
final class JobLog implements JobObserver {
  private static final int MOST_WAITING_LINES = 10_000;

  /** Held here, since a logger that nobody holds loses its settings. */
  private static final Logger TRANSPORT = Logger.getLogger("io.grpc");

  private final Terminal terminal;
  private final ExecutorService writer =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(MOST_WAITING_LINES),
          new ThreadFactoryBuilder().setNameFormat("eigenbridge-log").setDaemon(true).build(),
          new ThreadPoolExecutor.DiscardPolicy());

  JobLog(Terminal terminal) {
    this.terminal = terminal;
  }

  /** Gives one line, in place of a stack trace, to what gRPC logs about a caller's faults. */
  void includeTransport() {
    TRANSPORT.setUseParentHandlers(false);
    TRANSPORT.addHandler(
        new Handler() {
          @Override
          public void publish(LogRecord record) {
            String text = new SimpleFormatter().formatMessage(record);
            write(
                "transport="
                    + quoted(record.getThrown() == null ? text : text + ": " + record.getThrown()));
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });
  }

  @Override
  public void ended(Job job) {
    String outcome =
        job.getState() == JobState.JOB_STATE_FAILED
            ? "status=error message=" + quoted(job.getMessage())
            : "status=" + Names.of(job.getStatus());
    write(
        String.format(
            Locale.ROOT,
            "job=%s name=%s %s iterations=%d waited=%.3f seconds=%.3f",
            job.getId(),
            quoted(job.getName()),
            outcome,
            job.getIteration(),
            JobTimes.waited(job),
            JobTimes.ran(job)));
  }

  @Override
  public void trouble(String text) {
    write("error=" + quoted(text));
  }

  void note(String text) {
    write("note=" + quoted(text));
  }

  /** Waits a moment for the last lines. */
  void flush() throws InterruptedException {
    writer.shutdown();
    writer.awaitTermination(2, TimeUnit.SECONDS);
  }

  private void write(String fields) {
    String line = "time=" + Instant.now().truncatedTo(ChronoUnit.MILLIS) + " " + fields;
    writer.execute(() -> terminal.err().println(line));
  }

  /** A JSON string, so that no name can pass for another field or line. */
  private static String quoted(String text) {
    return '"' + Terminal.printable(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }
}
