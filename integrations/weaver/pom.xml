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

  <artifactId>cdi-async-weaver</artifactId>
  <name>cdi-async weaver</name>
  <description>A Byte Buddy build plugin that makes a bean's calls on this asynchronous.</description>

  <properties>
    <module.name>io.github.cdiasync.weaver</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.github.cdiasync</groupId>
      <artifactId>cdi-async-extension</artifactId>
    </dependency>
    <dependency>
      <!-- The build tool's Byte Buddy plugin brings it. -->
      <groupId>net.bytebuddy</groupId>
      <artifactId>byte-buddy</artifactId>
      <version>${bytebuddy.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <!-- Byte Buddy's classes carry these annotations, and javac warns if it cannot see them. -->
      <groupId>com.google.code.findbugs</groupId>
      <artifactId>findbugs-annotations</artifactId>
      <version>3.0.1</version>
      <scope>provided</scope>
    </dependency>

    <dependency>
      <groupId>org.jboss.weld.se</groupId>
      <artifactId>weld-se-core</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>jakarta.ejb</groupId>
      <artifactId>jakarta.ejb-api</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
