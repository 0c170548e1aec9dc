package io.github.cdiasync.it.calls;

import static io.github.cdiasync.it.harness.Platform.WELD_SE;

import io.github.cdiasync.it.harness.Server;
import io.github.cdiasync.it.harness.SkipOn;
import jakarta.annotation.Resource;
import jakarta.annotation.security.DeclareRoles;
import jakarta.annotation.security.PermitAll;
import jakarta.ejb.SessionContext;
import jakarta.ejb.Stateless;
import java.util.Locale;

/** Says who the server takes the caller to be. */
@Stateless
@DeclareRoles(Server.ROLE)
@SkipOn(value = WELD_SE, because = "it has no EJB container")
public class Guard {
  @Resource SessionContext context;

  @PermitAll
  public String caller() {
    return context.getCallerPrincipal().getName().toLowerCase(Locale.ROOT)
        + (context.isCallerInRole(Server.ROLE) ? " in the role" : "");
  }
}
