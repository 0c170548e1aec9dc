package io.github.cdiasync.durable.internal.format;

import io.github.cdiasync.durable.internal.format.ParameterCheck.Obstacle;
import jakarta.json.bind.annotation.JsonbCreator;
import jakarta.json.bind.annotation.JsonbProperty;
import jakarta.json.bind.annotation.JsonbTransient;
import jakarta.json.bind.annotation.JsonbVisibility;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A concrete class as JSON-B sees it: how it is created, and which fields are written and read. */
final class JsonbProperties {
  private final Class<?> type;
  private final Optional<Executable> creator;
  private final boolean hasOwnVisibility;

  JsonbProperties(Class<?> type) {
    this.type = type;
    this.creator =
        Stream.<Executable>concat(
                Arrays.stream(type.getDeclaredConstructors()), Arrays.stream(type.getMethods()))
            .filter(each -> each.isAnnotationPresent(JsonbCreator.class))
            .findFirst()
            .or(
                () ->
                    type.isRecord()
                        ? Optional.of(type.getDeclaredConstructors()[0])
                        : Optional.empty());
    this.hasOwnVisibility =
        type.isAnnotationPresent(JsonbVisibility.class)
            || type.getPackage().isAnnotationPresent(JsonbVisibility.class);
  }

  /** The types of the properties that JSON-B maps by its own rules. */
  List<Type> propertyTypes() throws Obstacle {
    checkCreation();
    List<Type> types = new ArrayList<>();
    for (Field field : fields()) {
      Optional<Method> getter = getter(field);
      List<AnnotatedElement> parts = parts(field);
      if (any(parts, part -> part.isAnnotationPresent(JsonbTransient.class))) {
        continue;
      }
      boolean open = hasOwnVisibility || Modifier.isPublic(field.getModifiers());
      if (!open && getter.isEmpty()) {
        throw lost(field, "has no public getter");
      }
      checkReadable(field, open);
      if (!any(parts, ParameterCheck::isCustomised)) {
        types.add(written(field));
      }
    }
    return types;
  }

  boolean hasCustomisedProperty() {
    return fields().stream().anyMatch(field -> any(parts(field), ParameterCheck::isCustomised));
  }

  /** Each field that holds data, also those that JSON-B cannot reach. */
  List<Property> properties() {
    return fields().stream()
        .map(
            field ->
                new Property(field, getter(field).filter(g -> !hasOwnVisibility), parts(field)))
        .toList();
  }

  /** JSON-B silently leaves a field empty if no setter or parameter reads the name it wrote. */
  private void checkReadable(Field field, boolean open) throws Obstacle {
    Set<String> written = names(field, getter(field), open);
    Set<String> read = names(field, setter(field), open && !Modifier.isFinal(field.getModifiers()));
    Optional<Parameter> parameter =
        creator.stream()
            .flatMap(each -> Arrays.stream(each.getParameters()))
            .filter(each -> written.contains(renamed(each).orElse(each.getName())))
            .findFirst();
    if (parameter.isPresent()) {
      checkGenerics(field, parameter.get());
    } else if (read.isEmpty()) {
      throw lost(
          field,
          creator.isEmpty()
              ? "has no public setter"
              : "has neither a setter nor a creator's parameter with @JsonbProperty(\""
                  + written.iterator().next()
                  + "\")");
    } else if (Collections.disjoint(written, read)) {
      throw lost(field, "has another @JsonbProperty name for reading than for writing");
    }
  }

  /**
   * Java before 23 may hide a compact constructor's generic types, if javac 21 or newer made it.
   */
  private void checkGenerics(Field field, Parameter parameter) throws Obstacle {
    if (field.getGenericType() instanceof ParameterizedType
        && parameter.getParameterizedType() == field.getType()) {
      throw new Obstacle(
          type,
          "has a constructor that does not tell JSON-B what "
              + field.getName()
              + " holds. If it is a compact one, write its parameters out");
    }
  }

  /**
   * The field's names in JSON, in one direction. To JSON-B, an accessor that is not named exactly
   * after the field is a property of its own, which does not get the field's annotations.
   */
  private Set<String> names(Field field, Optional<Method> accessor, boolean direct) {
    String own = renamed(field).orElse(field.getName());
    String property =
        accessor.map(method -> type.isRecord() ? field.getName() : propertyName(method)).orElse("");
    boolean linked = property.equals(field.getName());
    Set<String> names = new TreeSet<>();
    accessor.ifPresent(method -> names.add(renamed(method).orElse(linked ? own : property)));
    if (direct && !linked) {
      names.add(own);
    }
    return names;
  }

  private static Optional<String> renamed(AnnotatedElement part) {
    return Optional.ofNullable(part.getAnnotation(JsonbProperty.class))
        .map(JsonbProperty::value)
        .filter(name -> !name.isEmpty());
  }

  /** Follows the rule of JavaBeans. {@code Introspector} would need the module java.desktop. */
  private static String propertyName(Method accessor) {
    String name = accessor.getName().replaceFirst("^(get|set|is)", "");
    return name.matches("\\p{Lu}\\p{Lu}.*")
        ? name
        : Character.toLowerCase(name.charAt(0)) + name.substring(1);
  }

  /** The type of each property that no annotation of JSON-B renames or maps, by its name. */
  static Map<String, Type> plainProperties(Type type) {
    JsonbProperties declared = new JsonbProperties(Types.raw(type));
    Types types = new Types(type);
    Map<String, Type> properties = new HashMap<>();
    for (Field field : declared.hasOwnVisibility ? List.<Field>of() : declared.fields()) {
      if (!any(declared.parts(field), JsonbProperties::isAnnotatedForJson)) {
        properties.putIfAbsent(field.getName(), types.resolve(declared.written(field)));
      }
    }
    return properties;
  }

  private static boolean isAnnotatedForJson(AnnotatedElement part) {
    return Arrays.stream(part.getAnnotations())
        .anyMatch(written -> written.annotationType().getName().startsWith("jakarta.json.bind."));
  }

  private List<AnnotatedElement> parts(Field field) {
    return Stream.<AnnotatedElement>concat(
            Stream.of(field), Stream.concat(getter(field).stream(), setter(field).stream()))
        .toList();
  }

  private Type written(Field field) {
    return getter(field).map(Method::getGenericReturnType).orElse(field.getGenericType());
  }

  private Optional<Method> setter(Field field) {
    return method("set" + capitalised(field), 1);
  }

  private void checkCreation() throws Obstacle {
    if (!Modifier.isPublic(type.getModifiers())) {
      throw new Obstacle(type, "is not public");
    }
    if (creator.filter(each -> each.isAnnotationPresent(JsonbCreator.class)).isPresent()) {
      return;
    }
    if (type.isRecord()) {
      if (type.getDeclaredConstructors().length > 1) {
        throw new Obstacle(type, "has several constructors, and needs @JsonbCreator on one");
      }
    } else if (Arrays.stream(type.getDeclaredConstructors())
        .filter(constructor -> constructor.getParameterCount() == 0)
        .noneMatch(c -> (c.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)) {
      throw new Obstacle(
          type, "has neither a public constructor without parameters nor a @JsonbCreator");
    }
  }

  private Obstacle lost(Field field, String why) {
    return new Obstacle(
        type,
        "would lose its field " + field.getName() + ", which " + why + " and is not transient");
  }

  private List<Field> fields() {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
        .flatMap(declarer -> Arrays.stream(declarer.getDeclaredFields()))
        .filter(field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0)
        .filter(field -> !field.isSynthetic())
        .toList();
  }

  private Optional<Method> getter(Field field) {
    return type.isRecord()
        ? method(field.getName(), 0)
        : method("get" + capitalised(field), 0).or(() -> method("is" + capitalised(field), 0));
  }

  /** A boolean called {@code isPaid} has the accessors of one called {@code paid}. */
  private static String capitalised(Field field) {
    String name = field.getName();
    return field.getType() == boolean.class && name.matches("is\\p{Lu}.*")
        ? name.substring(2)
        : Character.toUpperCase(name.charAt(0)) + name.substring(1);
  }

  private Optional<Method> method(String name, int parameters) {
    return Arrays.stream(type.getMethods())
        .filter(method -> method.getName().equalsIgnoreCase(name))
        .filter(method -> method.getParameterCount() == parameters)
        .min((one, other) -> Boolean.compare(one.isBridge(), other.isBridge()));
  }

  private static boolean any(List<AnnotatedElement> parts, Predicate<AnnotatedElement> test) {
    return parts.stream().anyMatch(test);
  }
}
