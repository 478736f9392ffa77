package org.eigenbridge.client.internal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.eigenbridge.client.EigenbridgeException;
import org.eigenbridge.v1.Options;
import org.eigenbridge.v1.Result;
import org.eigenbridge.v1.Task;

/**
 * A {@link Sweep} for MATLAB or Octave, which is created, polled and closed as a {@link
 * ToolboxCall} is. Tasks may be added after the first reply.
 */
public final class ToolboxSweep implements AutoCloseable {
  private ToolboxSettings settings;
  private Options options;
  private RollCall rollCall;
  private Connection balanced;
  private Sweep sweep;
  private boolean mayRestart;
  private Throwable failure;

  /**
   * Reads the Options of all tasks, and contacts the servers.
   *
   * @param pairs as {@link ToolboxSettings} describes
   */
  public void start(String[] pairs, String outline, double[] numbers) {
    try {
      settings = new ToolboxSettings(pairs);
      options =
          (Options) RequestReader.read(Options.getDefaultInstance(), outline, numbers, new byte[0]);
      mayRestart = settings.isPrivate();
      connect();
    } catch (RuntimeException e) {
      failure = e;
    }
  }

  private void connect() {
    List<Connection> servers = settings.connections();
    if (servers.size() > 1) {
      balanced = settings.openBalanced();
    }
    sweep = new Sweep(balanced == null ? servers.get(0) : balanced, servers.size());
    rollCall = new RollCall(servers);
  }

  /** Tells whether to add another task before polling. */
  public boolean hasRoom() {
    return sweep.hasRoom();
  }

  /** Sends the source of a Task, laid out as {@link RequestReader} describes. */
  public void add(int position, String outline, double[] numbers, byte[] bytes) {
    try {
      Task task = (Task) RequestReader.read(Task.getDefaultInstance(), outline, numbers, bytes);
      sweep.add(position, task.toBuilder().setOptions(options).build());
    } catch (RuntimeException | OutOfMemoryError e) {
      sweep.fail(position, e);
    }
  }

  /**
   * Waits for results, and returns them with their positions. The first reply says that the sweep
   * can begin, and holds a blank failed result for the toolbox's own refusals.
   */
  public double[] poll(double seconds) throws InterruptedException {
    if (failure == null) {
      try {
        long nanos = (long) (seconds * 1e9);
        Map<Integer, Result> results = rollCall == null ? sweep.poll(nanos) : begin(nanos);
        return results.isEmpty() ? ReplyWriter.writeNothing() : ReplyWriter.writeResults(results);
      } catch (RuntimeException | OutOfMemoryError e) {
        failure = e;
      }
    }
    return ReplyWriter.writeFailure(failure);
  }

  private Map<Integer, Result> begin(long nanos) throws InterruptedException {
    try {
      if (rollCall.await(nanos)) {
        rollCall.close();
        rollCall = null;
        return Collections.singletonMap(0, Sweep.failed(""));
      }
    } catch (EigenbridgeException e) {
      // A private server that died a moment before may still have looked alive.
      if (!mayRestart) {
        throw e;
      }
      mayRestart = false;
      connect();
    }
    return Collections.emptyMap();
  }

  /** Cancels the calls in flight, and with them the servers' work. */
  @Override
  public void close() {
    if (rollCall != null) {
      rollCall.close();
    }
    if (sweep != null) {
      sweep.close();
    }
    if (balanced != null) {
      balanced.close();
    }
  }
}
