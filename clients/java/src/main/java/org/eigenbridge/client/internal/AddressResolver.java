package org.eigenbridge.client.internal;

import io.grpc.Attributes;
import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.Status;
import io.grpc.StatusOr;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Gives gRPC a fixed list of servers, each to be verified against its own name. */
final class AddressResolver extends NameResolver {
  static final String SCHEME = "eigenbridge";
  static final Args.Key<List<Address>> ADDRESSES = Args.Key.create("eigenbridge-addresses");

  private final Args args;
  private final List<Address> addresses;
  private final AtomicBoolean resolving = new AtomicBoolean();
  private Listener2 listener;

  private AddressResolver(Args args) {
    this.args = args;
    addresses = args.getArg(ADDRESSES);
  }

  @Override
  public String getServiceAuthority() {
    return addresses.get(0).toString();
  }

  @Override
  public void start(Listener2 listener) {
    this.listener = listener;
    refresh();
  }

  @Override
  public void refresh() {
    if (resolving.compareAndSet(false, true)) {
      args.getOffloadExecutor().execute(this::resolve);
    }
  }

  private void resolve() {
    List<EquivalentAddressGroup> servers = new ArrayList<>();
    Status failure = Status.UNAVAILABLE;
    for (Address address : addresses) {
      Attributes name =
          Attributes.newBuilder()
              .set(EquivalentAddressGroup.ATTR_AUTHORITY_OVERRIDE, address.toString())
              .build();
      try {
        servers.add(new EquivalentAddressGroup(address.resolve(), name));
      } catch (UnknownHostException e) {
        failure = failure.withCause(e);
      }
    }
    resolving.set(false);
    if (servers.isEmpty()) {
      listener.onError(failure);
    } else {
      listener.onResult(
          ResolutionResult.newBuilder().setAddressesOrError(StatusOr.fromValue(servers)).build());
    }
  }

  @Override
  public void shutdown() {}

  /** Serves only its own scheme, so other channels of the process are unaffected. */
  static final class Provider extends NameResolverProvider {
    @Override
    public NameResolver newNameResolver(URI target, Args args) {
      return SCHEME.equals(target.getScheme()) ? new AddressResolver(args) : null;
    }

    @Override
    public String getDefaultScheme() {
      return SCHEME;
    }

    @Override
    protected boolean isAvailable() {
      return true;
    }

    @Override
    protected int priority() {
      return 0;
    }
  }
}
