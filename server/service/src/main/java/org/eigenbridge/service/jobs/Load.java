package org.eigenbridge.service.jobs;

/** How many jobs run and wait, and the bytes that are set aside for those that run. */
public record Load(int running, int queued, double reserved) {}
