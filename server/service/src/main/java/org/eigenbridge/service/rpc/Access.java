package org.eigenbridge.service.rpc;

import java.util.Optional;

/** What guards each of a server's ports. */
public record Access(Optional<BearerToken> token, Optional<Tls> tls) {}
