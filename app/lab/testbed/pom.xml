<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.merp</groupId>
    <artifactId>merp</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>
  <artifactId>merp-testbed</artifactId>
  <description>Replays traces on a network emulated by Mininet</description>

  <dependencies>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-onos-client</artifactId>
    </dependency>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-transport</artifactId>
    </dependency>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-experiment</artifactId>
    </dependency>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-controller</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-linux-switch</artifactId>
    </dependency>
  </dependencies>
</project>
