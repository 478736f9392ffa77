package org.eigenbridge.service.jobs;

import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.eigenbridge.v1.Iterate;

/**
 * A job's iterates in bounded memory: all of the latest, so that a reader who keeps up misses none,
 * and an evenly spaced sample of the earlier ones. The first and the last are always there.
 */
final class IterateLog {
  private static final int DEFAULT_COUNT = 5_000;
  private static final long DEFAULT_BYTES =
      Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 64);

  /** What the objects around one iterate take. */
  private static final int OVERHEAD_BYTES = 300;

  private final int maxCount;
  private final long maxBytes;

  /** By their numbers, which count up from 0. Those from {@code recentFrom} on have no gaps. */
  private final NavigableMap<Long, Iterate> iterates = new TreeMap<>();

  private long added;
  private long recentFrom;
  private long recentBytes;
  private long sampleBytes;
  private long stride = 1;

  IterateLog() {
    this(DEFAULT_COUNT, DEFAULT_BYTES);
  }

  /** The limits hold for the latest iterates and for the sample, each. */
  IterateLog(int maxCount, long maxBytes) {
    this.maxCount = maxCount;
    this.maxBytes = maxBytes;
  }

  synchronized void add(Iterate iterate) {
    iterates.put(added++, iterate);
    recentBytes += bytesOf(iterate);
    while (exceedsLimits(added - recentFrom, recentBytes)) {
      retire(recentFrom++);
    }
    while (exceedsLimits(iterates.size() - (added - recentFrom), sampleBytes)) {
      halveSample();
    }
  }

  static long bytesOf(Iterate iterate) {
    return OVERHEAD_BYTES + (long) iterate.getSerializedSize();
  }

  /** Returns the first iterate with a larger number, or null. */
  synchronized Iterate after(long iteration) {
    Map.Entry<Long, Iterate> next = iterates.higherEntry(iteration);
    return next == null ? null : next.getValue();
  }

  /** Returns null before the first. */
  synchronized Iterate latest() {
    return after(added - 2);
  }

  synchronized List<Iterate> snapshot() {
    return List.copyOf(iterates.values());
  }

  private boolean exceedsLimits(long count, long bytes) {
    return count > 1 && (count > maxCount || bytes > maxBytes);
  }

  private void retire(long position) {
    long bytes = bytesOf(iterates.get(position));
    recentBytes -= bytes;
    if (position % stride == 0) {
      sampleBytes += bytes;
    } else {
      iterates.remove(position);
    }
  }

  private void halveSample() {
    stride *= 2;
    Iterator<Map.Entry<Long, Iterate>> sample = iterates.headMap(recentFrom).entrySet().iterator();
    while (sample.hasNext()) {
      Map.Entry<Long, Iterate> entry = sample.next();
      if (entry.getKey() % stride != 0) {
        sampleBytes -= bytesOf(entry.getValue());
        sample.remove();
      }
    }
  }
}
