<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.github.cdiasync</groupId>
    <artifactId>cdi-async-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>cdi-async-interceptor</artifactId>
  <name>cdi-async interceptor</name>
  <description>The API, the interceptor, and the engine that carries one call.</description>

  <properties>
    <module.name>io.github.cdiasync</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>jakarta.enterprise</groupId>
      <artifactId>jakarta.enterprise.cdi-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- Mutation tests of the engine. See docs/reliability.md. -->
      <id>mutation</id>
      <properties>
        <targetClasses>io.github.cdiasync.internal.call.*,io.github.cdiasync.internal.future.*,io.github.cdiasync.internal.deadlock.*,io.github.cdiasync.internal.runtime.*,io.github.cdiasync.internal.stages.*,io.github.cdiasync.internal.pool.*</targetClasses>
        <targetTests>io.github.cdiasync.*</targetTests>
        <mutationThreshold>85</mutationThreshold>
      </properties>
      <build>
        <plugins>
          <plugin>
            <groupId>org.pitest</groupId>
            <artifactId>pitest-maven</artifactId>
            <version>1.30.2</version>
            <configuration>
              <outputFormats>HTML,XML</outputFormats>
              <threads>4</threads>
              <!-- Each mutant that survives runs the random tests in full. -->
              <jvmArgs>-Dseeds=100</jvmArgs>
              <!-- Many mutants hang. Each gets this many milliseconds more than its test takes. -->
              <timeoutConstant>3000</timeoutConstant>
            </configuration>
            <executions>
              <execution>
                <phase>test-compile</phase>
                <goals>
                  <goal>mutationCoverage</goal>
                </goals>
              </execution>
            </executions>
            <dependencies>
              <dependency>
                <groupId>org.pitest</groupId>
                <artifactId>pitest-junit5-plugin</artifactId>
                <version>1.2.3</version>
              </dependency>
            </dependencies>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
