package io.github.cdiasync.extension.internal.tasks;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.io.InvalidObjectException;
import java.io.ObjectStreamException;
import java.io.Serializable;

/** Is serialised in the place of a bean's one instance, and comes back as that instance. */
final class BeanHandle implements Serializable {
  private static final long serialVersionUID = 1L;

  @SuppressWarnings("serial") // CDI makes it passivation capable.
  private final BeanManager beanManager;

  private final String id;

  BeanHandle(BeanManager beanManager, String id) {
    this.beanManager = beanManager;
    this.id = id;
  }

  private Object readResolve() throws ObjectStreamException {
    Bean<?> bean = beanManager.getPassivationCapableBean(id);
    if (bean == null) {
      throw new InvalidObjectException("This application has no bean " + id);
    }
    return beanManager.getReference(bean, Object.class, beanManager.createCreationalContext(bean));
  }
}
