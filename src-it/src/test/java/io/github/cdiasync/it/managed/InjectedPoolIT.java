package io.github.cdiasync.it.managed;

import static io.github.cdiasync.it.harness.Feature.SERVER;
import static io.github.cdiasync.it.harness.Platform.QUARKUS;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.cdiasync.it.harness.InContainer;
import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.enterprise.concurrent.ManagedExecutorService;
import jakarta.enterprise.concurrent.ManagedExecutors;
import jakarta.enterprise.concurrent.ManagedTaskListener;
import jakarta.inject.Inject;
import jakarta.inject.Named;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import javax.naming.InitialContext;
import org.junit.jupiter.api.Test;

/** A pool of ours among a server's sessions and transactions. */
@InContainer
@SuppressWarnings("BanJNDI") // The name is a constant.
class InjectedPoolIT {
  @Inject
  @Named("imports")
  ManagedExecutorService pool;

  @Test
  @SkipOn(value = QUARKUS, because = "it has no passivation")
  void comesBackFromSerialisationAsItself() throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(pool);
    }

    assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
        .isSameAs(pool);
  }

  @Test
  @Needs(SERVER)
  void keepsATasksListenerOutOfTheCallersTransaction() throws Exception {
    UserTransaction transaction = InitialContext.doLookup("java:comp/UserTransaction");
    List<Integer> seen = new CopyOnWriteArrayList<>();
    ManagedTaskListener listener =
        (ManagedTaskListener)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ManagedTaskListener.class},
                (proxy, method, arguments) -> {
                  seen.add(transaction.getStatus());
                  return ((Future<?>) arguments[0]).cancel(false);
                });

    transaction.begin();
    try {
      Future<?> task = pool.submit(ManagedExecutors.managedTask(() -> {}, listener));

      assertThat(task).isCancelled();
      assertThat(seen).hasSize(3).containsOnly(Status.STATUS_NO_TRANSACTION);
      assertThat(transaction.getStatus()).isEqualTo(Status.STATUS_ACTIVE);
    } finally {
      transaction.rollback();
    }
  }
}
