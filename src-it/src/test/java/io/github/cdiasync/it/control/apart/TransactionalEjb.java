package io.github.cdiasync.it.control.apart;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.Stateless;
import jakarta.inject.Named;
import jakarta.transaction.Transactional;
import java.util.concurrent.Callable;

/** The annotation is not meant for session beans, and is often found on them. */
@Stateless
@Named("ejb")
@Transactional
@Needs(EJB)
public class TransactionalEjb implements OwnTransactions.Runner {
  @Override
  public Object run(Callable<?> work) throws Exception {
    return work.call();
  }
}
