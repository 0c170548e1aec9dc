package io.github.cdiasync.extension.internal.ejb;

import io.github.cdiasync.extension.internal.model.SessionBean;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.lang.reflect.Method;
import java.net.URL;
import java.nio.file.NoSuchFileException;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/** What a module's deployment descriptors say about one session bean. */
record Descriptor(String ejbName, List<Element> roots) {
  /**
   * Reads the files of the module that holds the bean's class.
   *
   * @param fileNames those that override the others first
   * @throws IOException if they cannot be found or read
   */
  static Descriptor read(SessionBean bean, List<String> fileNames) throws IOException {
    CodeSource source = bean.bean().getBeanClass().getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      throw new IOException("its class has no location");
    }
    List<Element> roots = new ArrayList<>();
    for (String fileName : fileNames) {
      parse(locate(source.getLocation(), fileName)).ifPresent(roots::add);
    }
    return new Descriptor(bean.name(), roots);
  }

  @SuppressWarnings("deprecation") // Only this constructor keeps the server's own URL handler.
  private static URL locate(URL classes, String fileName) throws IOException {
    String path = classes.getPath().replaceFirst("/?$", "/");
    int war = path.lastIndexOf("/WEB-INF/");
    return new URL(
        classes, (war < 0 ? path + "META-INF/" : path.substring(0, war) + "/WEB-INF/") + fileName);
  }

  private static Optional<Element> parse(URL file) throws IOException {
    try (InputStream in = file.openStream()) {
      DocumentBuilder parser = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder();
      parser.setEntityResolver((publicId, systemId) -> new InputSource(Reader.nullReader()));
      return Optional.of(parser.parse(in).getDocumentElement());
    } catch (FileNotFoundException | NoSuchFileException none) {
      return Optional.empty();
    } catch (ParserConfigurationException | SAXException malformed) {
      throw new IOException(malformed);
    }
  }

  boolean ignoresAnnotations() {
    return roots.stream().anyMatch(root -> root.getAttribute("metadata-complete").equals("true"));
  }

  boolean declaresTheBean() {
    return sessions().findAny().isPresent();
  }

  /** The texts of the elements with this name inside the bean's {@code <session>}. */
  List<String> values(String name) {
    return sessions().flatMap(session -> texts(session, name)).toList();
  }

  /** The most specific entry of the bean's {@code <session>} that covers the method. */
  Optional<Element> sessionEntry(String name, Method method) {
    return mostSpecific(sessions().flatMap(session -> all(session, name)), method);
  }

  /** The most specific entry of the {@code <assembly-descriptor>} that covers the method. */
  Optional<Element> assemblyEntry(String name, Method method) {
    return mostSpecific(roots.stream().flatMap(root -> all(root, name)), method);
  }

  /** The classes of the default interceptors, and of those bound to the bean or the method. */
  List<String> interceptors(Method method, boolean excludesDefaults) {
    List<Element> bindings =
        roots.stream().flatMap(root -> all(root, "interceptor-binding")).toList();
    List<Element> own =
        bindings.stream()
            .filter(this::namesTheBean)
            .filter(
                binding -> all(binding, "method").allMatch(named -> precision(named, method) > 0))
            .toList();
    boolean noDefaults =
        excludesDefaults
            || own.stream().anyMatch(b -> has(b, "exclude-default-interceptors", "true"));
    return Stream.concat(
            bindings.stream().filter(binding -> !noDefaults && has(binding, "ejb-name", "*")),
            own.stream())
        .flatMap(binding -> texts(binding, "interceptor-class"))
        .toList();
  }

  boolean namesTheBeanIn(String name) {
    return roots.stream().flatMap(root -> all(root, name)).anyMatch(this::namesTheBean);
  }

  private Stream<Element> sessions() {
    return roots.stream().flatMap(root -> all(root, "session")).filter(this::namesTheBean);
  }

  private boolean namesTheBean(Element element) {
    return has(element, "ejb-name", ejbName);
  }

  private Optional<Element> mostSpecific(Stream<Element> entries, Method method) {
    ToIntFunction<Element> precision =
        entry ->
            all(entry, "method-name")
                .mapToInt(name -> precision((Element) name.getParentNode(), method))
                .max()
                .orElse(0);
    return entries
        .filter(entry -> precision.applyAsInt(entry) > 0)
        .max(Comparator.comparingInt(precision));
  }

  /** 0 if the element means another method; 1 for a star, 2 for a name, 3 with parameters. */
  private int precision(Element named, Method method) {
    if (!texts(named, "ejb-name").allMatch(name -> name.equals(ejbName) || name.equals("*"))
        || !texts(named, "method-intf").allMatch("Local"::equals)) {
      return 0;
    }
    if (!has(named, "method-name", method.getName())) {
      return has(named, "method-name", "*") ? 1 : 0;
    }
    if (all(named, "method-params").findAny().isEmpty()) {
      return 2;
    }
    List<String> types = Arrays.stream(method.getParameterTypes()).map(Class::getTypeName).toList();
    return texts(named, "method-param").toList().equals(types) ? 3 : 0;
  }

  private static boolean has(Element parent, String name, String text) {
    return texts(parent, name).anyMatch(text::equals);
  }

  static Stream<String> texts(Element parent, String name) {
    return all(parent, name).map(element -> element.getTextContent().strip());
  }

  private static Stream<Element> all(Element parent, String name) {
    NodeList found = parent.getElementsByTagNameNS("*", name);
    return IntStream.range(0, found.getLength()).mapToObj(i -> (Element) found.item(i));
  }
}
