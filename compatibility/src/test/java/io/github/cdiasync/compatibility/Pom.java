package io.github.cdiasync.compatibility;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

/** The {@code pom.xml} in a folder of this build, as it is written. */
record Pom(String folder) {
  static final Pom ROOT = new Pom(".");

  /** The modules that are always built, which are the published ones, without the BOM. */
  static List<Pom> publishedJars() {
    return ROOT.all("modules/module").stream()
        .map(Pom::new)
        .filter(pom -> !pom.all("packaging").contains("pom"))
        .toList();
  }

  String artifactId() {
    return all("artifactId").get(0);
  }

  /** The text of each element at a path below {@code project}. */
  List<String> all(String path) {
    String anyNamespace = ("project/" + path).replaceAll("[^/]+", "*[local-name()='$0']");
    InputSource file = new InputSource(Path.of("..", folder, "pom.xml").toUri().toString());
    try {
      NodeList found =
          (NodeList)
              XPathFactory.newInstance()
                  .newXPath()
                  .evaluate(anyNamespace, file, XPathConstants.NODESET);
      return IntStream.range(0, found.getLength())
          .mapToObj(i -> found.item(i).getTextContent())
          .toList();
    } catch (XPathExpressionException e) {
      throw new IllegalStateException("Cannot read " + path + " in " + file.getSystemId(), e);
    }
  }
}
