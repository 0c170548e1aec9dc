package io.github.cdiasync.tck;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.catalina.LifecycleException;
import org.jboss.arquillian.container.spi.client.container.ContainerConfiguration;
import org.jboss.arquillian.container.spi.client.container.DeployableContainer;
import org.jboss.arquillian.container.spi.client.container.DeploymentException;
import org.jboss.arquillian.container.spi.client.protocol.ProtocolDescription;
import org.jboss.arquillian.container.spi.client.protocol.metadata.ProtocolMetaData;
import org.jboss.shrinkwrap.api.Archive;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.jboss.shrinkwrap.descriptor.api.Descriptor;

/** Deploys each archive in this JVM. Tests that belong inside it run with its class loader. */
public final class WeldSeContainer implements DeployableContainer<WeldSeContainer.NoSettings> {
  private final Map<String, WebApp> deployed = new HashMap<>();

  @Override
  public ProtocolMetaData deploy(Archive<?> archive) throws DeploymentException {
    WebArchive war =
        archive instanceof WebArchive web
            ? web
            : ShrinkWrap.create(WebArchive.class).merge(archive, "WEB-INF/classes");
    try {
      WebApp app = WebApp.start(war);
      deployed.put(archive.getName(), app);
      return new ProtocolMetaData().addContext(app.address());
    } catch (IOException | LifecycleException e) {
      throw new DeploymentException("Cannot deploy " + archive.getName(), e);
    }
  }

  @Override
  public void undeploy(Archive<?> archive) throws DeploymentException {
    try {
      requireNonNull(deployed.remove(archive.getName())).stop();
    } catch (LifecycleException e) {
      throw new DeploymentException("Cannot undeploy " + archive.getName(), e);
    }
  }

  @Override
  public void deploy(Descriptor descriptor) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void undeploy(Descriptor descriptor) {
    throw new UnsupportedOperationException();
  }

  @Override
  public ProtocolDescription getDefaultProtocol() {
    return new ProtocolDescription("Local");
  }

  @Override
  public Class<NoSettings> getConfigurationClass() {
    return NoSettings.class;
  }

  @Override
  public void setup(NoSettings settings) {}

  @Override
  public void start() {}

  @Override
  public void stop() {}

  /** Arquillian requires a class. */
  public static final class NoSettings implements ContainerConfiguration {
    @Override
    public void validate() {}
  }
}
