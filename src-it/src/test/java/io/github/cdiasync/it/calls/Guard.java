package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Feature.EJB;

import io.github.cdiasync.it.harness.Needs;
import io.github.cdiasync.it.harness.Server;
import jakarta.annotation.Resource;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.PermitAll;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import java.util.Locale;

/** Says who the server takes the caller to be. */
@Stateless
@DeclareRoles(Server.ROLE)
@Needs(EJB)
public class Guard {
  @Resource SessionContext context;

  @PermitAll
  public String caller() {
    return context.getCallerPrincipal().getName().toLowerCase(Locale.ROOT)
        + (context.isCallerInRole(Server.ROLE) ? " in the role" : "");
  }
}
