package org.eigenbridge.service.jobs;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.List;
import org.eigenbridge.v1.Iterate;
import org.junit.jupiter.api.Test;

class IterateLogTest {
  private static Iterate iterate(int number, int variables) {
    return Iterate.newBuilder()
        .setIteration(number)
        .addAllX(Collections.nCopies(variables, 1.0))
        .build();
  }

  @Test
  void aLongRunIsThinnedEvenlyAndKeepsItsEnds() {
    IterateLog log = new IterateLog(100, Long.MAX_VALUE);
    for (int i = 0; i < 50_000; i++) {
      log.add(iterate(i, 0));
      assertEquals(i, log.after(i - 1L).getIteration());
    }
    List<Iterate> kept = log.snapshot();
    assertTrue(kept.size() <= 200);
    assertEquals(0, kept.get(0).getIteration());
    assertEquals(49_900, kept.get(kept.size() - 100).getIteration());
    for (int k = 1; k < kept.size(); k++) {
      assertTrue(kept.get(k).getIteration() - kept.get(k - 1).getIteration() <= 1000);
    }
  }

  @Test
  void largeIteratesAreBoundedInBytes() {
    IterateLog log = new IterateLog(1000, 10_000);
    for (int i = 0; i < 500; i++) {
      log.add(iterate(i, 100));
    }
    assertTrue(log.snapshot().stream().mapToInt(Iterate::getSerializedSize).sum() <= 20_000);
  }

  @Test
  void theEndsSurviveEvenIfEachExceedsTheLimit() {
    IterateLog log = new IterateLog(1000, 10);
    for (int i = 0; i < 500; i++) {
      log.add(iterate(i, 100));
    }
    assertEquals(List.of(0, 499), log.snapshot().stream().map(Iterate::getIteration).toList());
  }
}
