version: v2
lint:
  use:
    - STANDARD
    - COMMENTS
breaking:
  use:
    - FILE
  # Release 0.1.0 set neither. Java's is the one that it implied, and Go needed protoc's M flag, which
  # still overrides it.
  except:
    - FILE_SAME_GO_PACKAGE
    - FILE_SAME_JAVA_PACKAGE
