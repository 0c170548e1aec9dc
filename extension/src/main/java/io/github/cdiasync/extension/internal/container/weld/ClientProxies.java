package io.github.cdiasync.extension.internal.container.weld;

import static java.util.Objects.requireNonNull;

import io.github.cdiasync.extension.internal.selfcalls.woven.Reentry;
import io.github.cdiasync.extension.internal.support.Reflection;
import io.github.cdiasync.internal.text.Log;
import jakarta.enterprise.inject.UnproxyableResolutionException;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Makes a bean's call through its own client proxy asynchronous for every method.
 *
 * <p>Weld tells a call on {@code this} from any other by a mark that its client proxies set. They
 * set it only for public methods with public parameter types, so {@code self.send()} would run a
 * package-private method synchronously. For beans with such a method the proxy's forwarding is
 * wrapped, by reflection, to pass through {@link Reentry}, whose proxy does set the mark.
 */
final class ClientProxies {
  private final BeanManager beanManager;

  ClientProxies(BeanManager beanManager) {
    this.beanManager = beanManager;
  }

  /** Does nothing for a bean that needs no help, and only warns if Weld's internals differ. */
  void fix(Bean<?> bean, List<Method> asynchronous) {
    Set<String> unmarked =
        asynchronous.stream()
            .filter(ClientProxies::isUnmarked)
            .map(Method::getName)
            .collect(Collectors.toSet());
    if (unmarked.isEmpty() || !beanManager.isNormalScope(bean.getScope())) {
      return;
    }
    for (Type type : bean.getTypes()) {
      // There is one proxy for all the bean's types, unless one of them cannot be proxied.
      if (Reflection.rawType(type) == bean.getBeanClass()) {
        try {
          wrap(
              beanManager.getReference(bean, type, beanManager.createCreationalContext(null)),
              bean,
              unmarked);
        } catch (UnproxyableResolutionException other) {
          Log.debug("The client proxy of " + bean + " is left as it is", other);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError changed) {
          Log.warn(
              "A call of "
                  + unmarked
                  + " that "
                  + bean.getBeanClass().getName()
                  + " makes through an injected reference to itself may run synchronously. Make"
                  + " these methods and their parameter types public.",
              changed);
        }
      }
    }
  }

  private static boolean isUnmarked(Method method) {
    return !Modifier.isPublic(method.getModifiers())
        || !Arrays.stream(method.getParameterTypes())
            .allMatch(t -> Modifier.isPublic(t.getModifiers()));
  }

  private void wrap(Object proxy, Bean<?> bean, Set<String> names)
      throws ReflectiveOperationException {
    Method getHandler = proxy.getClass().getMethod("weld_getHandler");
    Method setHandler = proxy.getClass().getMethod("weld_setHandler", getHandler.getReturnType());
    Object handler = getHandler.invoke(proxy);
    Field forwarding = field(handler, "beanInstance");
    Class<?> face = forwarding.getType();
    Object original = forwarding.get(handler);

    Reentry reentry = Reentry.in(beanManager);
    MethodHandle invoke =
        MethodHandles.publicLookup()
            .unreflect(face.getMethod("invoke", Object.class, Method.class, Object[].class))
            .asFixedArity()
            .bindTo(original)
            .asSpreader(Object[].class, 3);
    Object marking =
        Proxy.newProxyInstance(
            face.getClassLoader(),
            new Class<?>[] {face},
            (self, method, arguments) -> {
              if (method.getName().equals("invoke")
                  && names.contains(((Method) arguments[1]).getName())) {
                return reentry.pass(invoke, arguments);
              }
              try {
                return method.invoke(original, arguments);
              } catch (InvocationTargetException thrown) {
                throw requireNonNull(thrown.getCause());
              }
            });
    setHandler.invoke(
        proxy,
        handler
            .getClass()
            .getConstructor(String.class, face, Bean.class)
            .newInstance(field(handler, "contextId").get(handler), marking, bean));
  }

  private static Field field(Object owner, String name) throws NoSuchFieldException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
