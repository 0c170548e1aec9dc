package io.github.cdiasync.it.sessions.wrong;

import io.github.cdiasync.Async;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ejb.Asynchronous;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.ejb.TransactionAttributeType;

/** Each method has one thing that cannot work. */
@Stateless
public class Attributed {
  @Async(afterCommit = true)
  @TransactionAttribute(TransactionAttributeType.REQUIRES_NEW)
  public void requiresNew() {}

  @Async(afterCommit = true)
  @TransactionAttribute(TransactionAttributeType.NOT_SUPPORTED)
  public void notSupported() {}

  @Async
  @TransactionAttribute(TransactionAttributeType.MANDATORY)
  public void mandatory() {}

  @Async
  @Asynchronous
  public void both() {}

  @Async.Retry
  @Asynchronous
  public void retriedByNobody() {}

  @Async.Schedule(every = "1h")
  @RolesAllowed("staff")
  public void scheduledWithARole() {}

  @Async.Schedule(every = "1h")
  public void deniedOnWildFly() {}

  @Async
  protected void notPublic() {}

  @Async
  public void mandatoryInXml() {}

  @Async(afterCommit = true)
  public void overloaded(String[] requiresNewInXml) {}

  @Async(afterCommit = true)
  public void overloaded(int fine) {}

  @Async
  public void asynchronousInXml() {}

  @Async.Schedule(every = "1h")
  public void roleInXml() {}
}
