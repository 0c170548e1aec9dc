<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.github.cdiasync</groupId>
  <artifactId>openwebbeans-se-jars</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <description>OpenWebBeans for a standalone program.</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.openwebbeans</groupId>
      <artifactId>openwebbeans-se</artifactId>
      <version>4.0.3</version>
    </dependency>
  </dependencies>
</project>
