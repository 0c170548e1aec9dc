<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.cdiasync</groupId>
    <artifactId>cdi-async-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>cdi-async-quarkus-parent</artifactId>
  <packaging>pom</packaging>
  <name>cdi-async for Quarkus: parent</name>
  <description>The versions that the modules for Quarkus share.</description>

  <properties>
    <quarkus.version>3.33.2</quarkus.version>

    <!-- Those of that Quarkus. The parent's own would win over its BOM. -->
    <cdi.version>4.1.0</cdi.version>
    <interceptor.version>2.2.0</interceptor.version>
    <annotation.version>3.0.0</annotation.version>
    <concurrency.version>3.1.1</concurrency.version>
    <junit.version>6.0.3</junit.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-bom</artifactId>
        <version>${quarkus.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <configuration>
            <systemPropertyVariables>
              <java.util.logging.manager>org.jboss.logmanager.LogManager</java.util.logging.manager>
              <maven.repo.local>${settings.localRepository}</maven.repo.local>
              <quarkus.analytics.disabled>true</quarkus.analytics.disabled>
              <quarkus.devservices.enabled>false</quarkus.devservices.enabled>
            </systemPropertyVariables>
          </configuration>
        </plugin>
        <plugin>
          <!-- The jars have no public API, and a published jar must have Javadoc. -->
          <artifactId>maven-javadoc-plugin</artifactId>
          <configuration>
            <excludePackageNames combine.self="override"/>
            <doclint>all,-missing</doclint>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
</project>
