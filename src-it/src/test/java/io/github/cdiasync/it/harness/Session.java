package io.github.cdiasync.it.harness;

import io.github.cdiasync.it.harness.server.ManagedServer;
import java.util.Set;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.platform.commons.support.ReflectionSupport;

/** What outlives a test class: the server, and the WAR of the package whose tests are running. */
final class Session implements AutoCloseable {
  private final ManagedServer server = ManagedServer.of(Platform.current());
  private String sharedFile = "";
  private Object sharedSource;
  private Archive sharedArchive;
  private App shared;
  private DeploymentRefused refusal;

  static Session of(ExtensionContext context) {
    return context
        .getRoot()
        .getStore(Namespace.GLOBAL)
        .getOrComputeIfAbsent(Session.class, type -> new Session(), Session.class);
  }

  Server server() {
    return server;
  }

  App appOf(Class<?> testClass) throws Exception {
    String packageName = testClass.getPackageName();
    String name = packageName.replace("io.github.cdiasync.it.", "").replace('.', '-');
    var custom = testClass.getAnnotation(InContainer.class).archive();
    Object source = custom.length == 0 ? name : custom[0];
    if (!source.equals(sharedSource)) {
      dropSharedApp();
      sharedSource = source;
      sharedArchive =
          custom.length == 0
              ? Archive.war(name).packageOf(testClass)
              : ReflectionSupport.newInstance(custom[0]).get();
      sharedFile = sharedArchive.fileName();
    }
    if (refusal == null && !server.deployed().contains(sharedFile)) {
      try {
        shared = server.deploy(sharedArchive);
      } catch (DeploymentRefused e) {
        refusal = e;
      }
    }
    if (refusal != null) {
      throw refusal;
    }
    return shared;
  }

  void dropSharedApp() throws Exception {
    sharedFile = "";
    sharedSource = null;
    refusal = null;
    undeployLeftovers();
  }

  void undeployLeftovers() throws Exception {
    for (String fileName : Set.copyOf(server.deployed())) {
      if (!fileName.equals(sharedFile)) {
        server.undeploy(fileName);
      }
    }
  }

  @Override
  public void close() {
    server.kill();
  }
}
