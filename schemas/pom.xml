<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.slabwatch</groupId>
    <artifactId>slabwatch</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>slabwatch-schemas</artifactId>
  <description>Record formats, and the codecs between bytes and model types</description>

  <dependencies>
    <dependency>
      <groupId>dev.slabwatch</groupId>
      <artifactId>slabwatch-model</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
