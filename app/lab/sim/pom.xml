<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.merp</groupId>
    <artifactId>merp</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../../pom.xml</relativePath>
  </parent>
  <artifactId>merp-sim</artifactId>
  <description>The packet simulator, its schemes and the fluid references</description>

  <dependencies>
    <dependency>
      <groupId>org.merp</groupId>
      <artifactId>merp-pipeconf</artifactId>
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
      <artifactId>merp-control</artifactId>
    </dependency>
  </dependencies>
</project>
