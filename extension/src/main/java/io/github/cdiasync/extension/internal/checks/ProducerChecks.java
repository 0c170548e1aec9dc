package io.github.cdiasync.extension.internal.checks;

import io.github.cdiasync.extension.internal.model.AsyncAnnotation;
import io.github.cdiasync.extension.internal.model.AsyncBeans;
import io.github.cdiasync.extension.internal.model.Declaration;
import io.github.cdiasync.extension.internal.model.OtherBeans.Producer;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.scan.ProducedBeans;
import io.github.cdiasync.extension.internal.support.ClassFiles;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.inject.Inject;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** Finds objects that look asynchronous and are not, because a producer makes them. */
record ProducerChecks(ProducedBeans products, AsyncBeans model) {
  void check(Report report) {
    for (Class<?> type : model.others().interceptedProducts()) {
      products.unbound(type).forEach(declared -> lacksBinding(declared, report));
    }
    List<Class<?>> beanClasses = model.deployedClasses();
    for (Producer producer : model.others().producers()) {
      if (!producer.type().getName().startsWith("java.")) {
        check(
            producer,
            beanClasses.stream().filter(producer.type()::isAssignableFrom).toList(),
            report);
      }
    }
  }

  /** A producer of a bean's type may well return that bean, so its code is read. */
  private void check(Producer producer, List<Class<?>> implementations, Report report) {
    if (!implementations.isEmpty()) {
      if (!mayPassOnABean(producer)) {
        checkCode(producer, implementations, report);
      }
    } else if (Modifier.isAbstract(producer.type().getModifiers())) {
      warn(producer, products.unboundInHierarchy(producer.type()), report);
    } else {
      products.unbound(producer.type()).forEach(declared -> notABean(declared, report));
    }
  }

  private static void lacksBinding(Declaration declared, Report report) {
    report.add(
        Code.NOT_INTERCEPTED,
        declared.subject(),
        "an InterceptionFactory does not see its annotation, so the method is synchronous on its"
            + " products, unless their producer adds the binding",
        declared.annotation().kind() == AsyncAnnotation.Kind.CONCURRENCY
            ? "Replace the annotation with @AsyncQualified"
            : "Add @AsyncQualified to the method");
  }

  private static void notABean(Declaration declared, Report report) {
    report.add(
        Code.NOT_INTERCEPTED,
        declared.subject(),
        "its objects come from a producer, and CDI does not intercept those, so it is synchronous",
        "Remove the producer and make the class a bean, or use an InterceptionFactory and @AsyncQualified");
  }

  private void checkCode(Producer producer, List<Class<?>> implementations, Report report) {
    List<Class<?>> created = createdIn(producer.member().getDeclaringClass(), producer.type());
    List<Class<?>> copied = implementations.stream().filter(created::contains).toList();
    if (!created.isEmpty()) {
      List<Declaration> promised = products.unboundInHierarchy(producer.type());
      warn(
          producer,
          promised.isEmpty() ? copied.stream().flatMap(products::unbound).toList() : promised,
          report);
    }
  }

  private static boolean mayPassOnABean(Producer producer) {
    return Reflection.injects(producer.bean(), producer.type())
        || Arrays.stream(producer.member().getDeclaringClass().getDeclaredFields())
            .filter(field -> field.isAnnotationPresent(Inject.class))
            .anyMatch(field -> producer.type().isAssignableFrom(field.getType()));
  }

  /** The subtypes of {@code wanted} that a class creates with {@code new} or as lambdas. */
  private static List<Class<?>> createdIn(Class<?> declarer, Class<?> wanted) {
    Set<String> names = new HashSet<>();
    for (MethodNode method : ClassFiles.parse(declarer).map(c -> c.methods).orElse(List.of())) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof TypeInsnNode type && type.getOpcode() == Opcodes.NEW) {
          names.add(Type.getObjectType(type.desc).getClassName());
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
          names.add(Type.getReturnType(site.desc).getClassName());
        }
      }
    }
    return names.stream()
        .flatMap(name -> Reflection.load(name, declarer.getClassLoader()).stream())
        .filter(wanted::isAssignableFrom)
        .toList();
  }

  private static void warn(Producer producer, List<Declaration> methods, Report report) {
    for (Declaration declared : methods) {
      report.add(
          Code.RUNS_SYNCHRONOUSLY,
          declared.subject(),
          "CDI does not intercept the objects that the producer "
              + producer.member().getDeclaringClass().getName()
              + "."
              + producer.member().getName()
              + " creates, so their calls are synchronous",
          "Make the implementation a bean, and let a producer method take it as a parameter and"
              + " return it. Or use an InterceptionFactory and @AsyncQualified");
    }
  }
}
