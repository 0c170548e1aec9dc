name: cdi-async
description: ${project.description}
artifact: ${project.groupId}:${project.artifactId}::jar:${project.version}
metadata:
  built-with-quarkus-core: ${quarkus.version}
  config:
    - cdi-async.
