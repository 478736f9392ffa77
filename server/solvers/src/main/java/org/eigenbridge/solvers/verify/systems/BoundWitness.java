package org.eigenbridge.solvers.verify.systems;

/** Evidence that no stabilising controller gives a plant's loop a norm below some level. */
public sealed interface BoundWitness permits FrequencyWitness, RiccatiWitness {
  /** The level that it proves for this plant, or NaN. */
  double boundFor(Plant plant);
}
