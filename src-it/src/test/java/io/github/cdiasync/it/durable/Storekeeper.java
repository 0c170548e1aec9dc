package io.github.cdiasync.it.durable;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import java.sql.SQLException;

/** Makes a call in a transaction that the EJB container commits after the method has returned. */
@Stateless
@Needs(EJB)
public class Storekeeper {
  @Inject DurableIT.Depot depot;
  @Inject Stock stock;

  public void countAndAdd(String item) throws SQLException {
    depot.count("for an EJB");
    stock.add(item);
  }
}
