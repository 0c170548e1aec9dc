<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.cdiasync</groupId>
    <artifactId>cdi-async-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>cdi-async-compatibility</artifactId>
  <name>cdi-async compatibility check</name>
  <description>Holds the published modules to what earlier releases promised. Not published.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-console</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-health</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-durable</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-jdbc</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-jms</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-junit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-micrometer</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-opentelemetry</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-quarkus</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-quarkus-deployment</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
      <exclusions>
        <exclusion>
          <groupId>*</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-weaver</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- For the package "upgrade", which .ci/upgrade runs. Here it is only compiled and linted. -->
      <groupId>org.apache.artemis</groupId>
      <artifactId>artemis-jakarta-client</artifactId>
      <version>2.57.0</version>
      <scope>test</scope>
    </dependency>

    <!-- What the signatures of the API mention. -->
    <dependency>
      <groupId>jakarta.enterprise</groupId>
      <artifactId>jakarta.enterprise.cdi-api</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy</artifactId>
      <version>${bytebuddy.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
