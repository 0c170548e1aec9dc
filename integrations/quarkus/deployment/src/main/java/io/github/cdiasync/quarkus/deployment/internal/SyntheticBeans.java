package io.github.cdiasync.quarkus.deployment.internal;

import io.github.cdiasync.extension.internal.support.Additions;
import io.github.cdiasync.extension.internal.support.OwnBean;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.quarkus.internal.AsyncRecorder;
import io.quarkus.arc.deployment.SyntheticBeanBuildItem;
import io.quarkus.deployment.annotations.BuildProducer;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Named;
import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jboss.jandex.AnnotationInstance;
import org.jboss.jandex.AnnotationInstanceBuilder;
import org.jboss.jandex.ClassType;

/** Makes the library's own beans known to the build. The running application creates them. */
record SyntheticBeans(AsyncRecorder recorder, BuildProducer<SyntheticBeanBuildItem> beans)
    implements Additions {
  @Override
  public void bean(OwnBean bean) {
    // Quarkus has its own unqualified beans for the executor types of the JDK.
    boolean unqualified = bean.getQualifiers().contains(Default.Literal.INSTANCE);
    List<Class<?>> types =
        bean.getTypes().stream()
            .<Class<?>>map(Reflection::rawType)
            .filter(type -> !(unqualified && type.getName().startsWith("java.")))
            .toList();
    Optional<Class<?>> mostSpecific =
        types.stream().reduce((one, other) -> one.isAssignableFrom(other) ? other : one);
    if (mostSpecific.isPresent()) {
      beans.produce(
          SyntheticBeanBuildItem.configure(
                  Modifier.isPublic(bean.getBeanClass().getModifiers())
                      ? bean.getBeanClass()
                      : OwnBean.class)
              .identifier(bean.getId())
              .providerType(ClassType.create(mostSpecific.get()))
              .types(types.toArray(Class<?>[]::new))
              .qualifiers(
                  bean.getQualifiers().stream()
                      .map(SyntheticBeans::indexed)
                      .toArray(AnnotationInstance[]::new))
              .scope(bean.getScope())
              .unremovable()
              .forceApplicationClass() // In tests and dev mode, only such a class sees its
              // qualifiers.
              .supplier(recorder.ownBean(bean.getId()))
              .done());
    }
  }

  /** Of these annotations, only {@code Named} has a value that counts. */
  static AnnotationInstance indexed(Annotation annotation) {
    AnnotationInstanceBuilder builder = AnnotationInstance.builder(annotation.annotationType());
    return (annotation instanceof Named named ? builder.value(named.value()) : builder).build();
  }

  /** The running application adds its observers by itself. */
  @Override
  public void observer(
      Class<?> owner,
      Class<?> type,
      Set<Annotation> qualifiers,
      int priority,
      Consumer<Object> action) {}
}
