package org.eigenbridge.solvers.verify.systems;

import java.util.stream.IntStream;
import org.eigenbridge.solvers.linalg.Matrix;

/**
 * The controllers [Ak Bk; Ck Dk] among which a design of fixed order chooses.
 *
 * @param base holds the values of the fixed entries
 * @param fixed not zero where an entry is fixed
 * @param maxGain the bound on the other entries, which may be infinite
 */
public record Tuning(Matrix base, Matrix fixed, double maxGain) {
  boolean allows(Matrix gain) {
    return IntStream.range(0, gain.data().length)
        .allMatch(
            k ->
                fixed.data()[k] == 0
                    ? Math.abs(gain.data()[k]) <= maxGain
                    : gain.data()[k] == base.data()[k]);
  }
}
