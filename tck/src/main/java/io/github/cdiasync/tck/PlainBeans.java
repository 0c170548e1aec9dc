package io.github.cdiasync.tck;

import jakarta.annotation.Resource;
import jakarta.ejb.EJB;
import jakarta.ejb.Singleton;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.literal.InjectLiteral;
import jakarta.enterprise.inject.spi.AnnotatedField;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.transaction.UserTransaction;
import javax.sql.DataSource;

/** Turns EJBs into plain beans, and has CDI inject the resources that are not cdi-async's. */
public class PlainBeans implements Extension {
  <T> void convert(@Observes ProcessAnnotatedType<T> event) {
    if (event.getAnnotatedType().isAnnotationPresent(Singleton.class)) {
      event.configureAnnotatedType().add(ApplicationScoped.Literal.INSTANCE);
    }
    event
        .configureAnnotatedType()
        .filterFields(PlainBeans::isTheServers)
        .forEach(field -> field.add(InjectLiteral.INSTANCE));
  }

  private static boolean isTheServers(AnnotatedField<?> field) {
    Class<?> type = field.getJavaMember().getType();
    return field.isAnnotationPresent(EJB.class)
        || (field.isAnnotationPresent(Resource.class)
            && (type == UserTransaction.class || type == DataSource.class));
  }
}
