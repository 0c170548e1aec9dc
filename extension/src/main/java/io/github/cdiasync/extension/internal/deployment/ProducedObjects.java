package io.github.cdiasync.extension.internal.deployment;

import io.github.cdiasync.extension.internal.discovery.Declaration;
import io.github.cdiasync.extension.internal.report.Code;
import io.github.cdiasync.extension.internal.report.Report;
import io.github.cdiasync.extension.internal.support.ClassFiles;
import io.github.cdiasync.extension.internal.support.Reflection;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InterceptionFactory;
import jakarta.inject.Inject;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Finds producers whose objects look asynchronous and are not, where the produced type is abstract
 * or is also a bean's. Such a producer may well return a bean, so its code is read.
 */
final class ProducedObjects {
  private final Products products;
  private final Queue<Producer> producers = new ConcurrentLinkedQueue<>();

  ProducedObjects(Products products) {
    this.products = products;
  }

  void note(Bean<?> bean, AnnotatedMember<?> member) {
    Class<?> type = Reflection.rawType(member.getBaseType());
    if (!type.getName().startsWith("java.") && !injects(bean, InterceptionFactory.class)) {
      producers.add(new Producer(bean, member.getJavaMember(), type));
    }
  }

  /** Checks each producer, given the beans' classes that have asynchronous methods. */
  void check(List<Class<?>> beanClasses, Report report) {
    for (Producer producer : producers) {
      List<Class<?>> implementations =
          beanClasses.stream().filter(producer.type::isAssignableFrom).toList();
      if (implementations.isEmpty()) {
        // Products reports a concrete class, with the code that it had in 1.0.0.
        if (Modifier.isAbstract(producer.type.getModifiers())) {
          warn(producer, products.unboundInHierarchy(producer.type), report);
        }
      } else if (!mayPassOnABean(producer)) {
        checkCode(producer, implementations, report);
      }
    }
  }

  private void checkCode(Producer producer, List<Class<?>> implementations, Report report) {
    Set<String> created = createdIn(producer.member.getDeclaringClass());
    List<Class<?>> copied =
        implementations.stream().filter(type -> created.contains(internalName(type))).toList();
    if (!copied.isEmpty() || created.contains(internalName(producer.type))) {
      List<Declaration> promised = products.unboundInHierarchy(producer.type);
      warn(
          producer,
          promised.isEmpty() ? copied.stream().flatMap(products::unbound).toList() : promised,
          report);
    }
  }

  private static boolean mayPassOnABean(Producer producer) {
    return injects(producer.bean, producer.type)
        || Arrays.stream(producer.member.getDeclaringClass().getDeclaredFields())
            .filter(field -> field.isAnnotationPresent(Inject.class))
            .anyMatch(field -> producer.type.isAssignableFrom(field.getType()));
  }

  private static boolean injects(Bean<?> bean, Class<?> type) {
    return bean.getInjectionPoints().stream()
        .anyMatch(point -> type.isAssignableFrom(Reflection.rawType(point.getType())));
  }

  /** The internal names of the types that a class creates with {@code new} or as lambdas. */
  private static Set<String> createdIn(Class<?> declarer) {
    Set<String> created = new HashSet<>();
    for (MethodNode method : ClassFiles.parse(declarer).map(c -> c.methods).orElse(List.of())) {
      for (AbstractInsnNode instruction : method.instructions) {
        if (instruction instanceof TypeInsnNode type && type.getOpcode() == Opcodes.NEW) {
          created.add(type.desc);
        } else if (instruction instanceof InvokeDynamicInsnNode site) {
          created.add(Type.getReturnType(site.desc).getInternalName());
        }
      }
    }
    return created;
  }

  private static String internalName(Class<?> type) {
    return Type.getInternalName(type);
  }

  private static void warn(Producer producer, List<Declaration> methods, Report report) {
    for (Declaration declared : methods) {
      report.add(
          Code.RUNS_SYNCHRONOUSLY,
          declared.subject(),
          "CDI does not intercept the objects that the producer "
              + producer.member.getDeclaringClass().getName()
              + "."
              + producer.member.getName()
              + " creates, so their calls are synchronous",
          "Make the implementation a bean, and let a producer method take it as a parameter and"
              + " return it. Or use an InterceptionFactory and @AsyncQualified");
    }
  }

  private record Producer(Bean<?> bean, Member member, Class<?> type) {}
}
