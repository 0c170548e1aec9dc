package io.github.cdiasync.it.control.apart;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.SkipOn;
import jakarta.ejb.Stateless;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.concurrent.Callable;

/** The annotation is not meant for session beans, and is often found on them. */
@Stateless
@Named("ejb")
@Transactional
@SkipOn(value = WELD_SE, because = "it has no EJB")
public class TransactionalEjb implements OwnTransactions.Runner {
  @Override
  public Object run(Callable<?> work) throws Exception {
    return work.call();
  }
}
