openapi: 3.1.0
info:
  title: ImageBundle
  version: 0.2.0
  description: >-
    Log in with `POST /api/auth/login`, then paste `access_token` under **Authorize**.

    Create a bundle and its destinations, put rules on the bundle, and upload JPEGs by FTP to
    `bundle_<id>`.


    JSON bodies may hold comments and trailing commas.
  license:
    name: MIT
    identifier: MIT
tags:
  - name: Authentication
  - name: Bundles
  - name: Captions
  - name: Destinations
  - name: Recipients
  - name: Jobs
  - name: Metadata and preview
  - name: Deliveries
  - name: Alerts
  - name: Summary
  - name: Uploads
  - name: Users
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      bearerFormat: JWT
  schemas:
    Token:
      type: object
      properties:
        access_token:
          type: string
        token_type:
          type: string
          enum:
            - bearer
        expires_in:
          type: integer
      required:
        - access_token
        - token_type
        - expires_in
    Problem:
      type: object
      properties:
        type:
          type: string
        title:
          type: string
        status:
          type: integer
        detail:
          type: string
        code:
          type: string
          description: Stable, for programs.
        current_job_id:
          type: string
          description: With a 409 for a job that is replaced or withdrawn.
        errors:
          type: array
          items:
            type: object
            properties:
              path:
                type: string
              message:
                type: string
              choices:
                type: array
                items:
                  type: string
            required:
              - path
              - message
      required:
        - type
        - title
        - status
        - detail
        - code
      description: An RFC 9457 problem document.
    Login:
      type: object
      properties:
        username:
          type: string
          maxLength: 1024
        password:
          type: string
          maxLength: 1024
      required:
        - username
        - password
      example:
        username: admin
        password: ""
    User:
      type: object
      properties:
        id:
          type: integer
        username:
          type: string
        is_admin:
          type: boolean
        ftp_username:
          type: string
        default_bundle_id:
          type:
            - integer
            - "null"
      required:
        - id
        - username
        - is_admin
        - ftp_username
        - default_bundle_id
    Bundle:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
        description:
          type:
            - string
            - "null"
        owner_id:
          type: integer
        member_ids:
          type: array
          items:
            type: integer
        editor_ids:
          type: array
          items:
            type: integer
        legacy_charset:
          type: string
          enum:
            - cp1252
            - macroman
            - cp1250
            - cp1251
        duplicates:
          type: string
          enum:
            - same_name
            - same_content
            - deliver
        review:
          anyOf:
            - type: string
              enum:
                - all
            - type: object
              properties:
                field:
                  type: string
                  minLength: 1
                  description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
                  example: persons_shown
                operator:
                  type: string
                  enum:
                    - contains
                    - not_contains
                    - equals
                    - not_equals
                    - starts_with
                    - ends_with
                    - regex
                    - exists
                    - not_exists
                    - in
                    - gte
                    - lte
                    - max_length
                value:
                  anyOf:
                    - type: string
                    - type: number
                    - type: array
                      items:
                        anyOf:
                          - type: string
                          - type: number
                    - type: "null"
                  description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                    number for `max_length`. `exists` and `not_exists` need none.
                  example: Femke Kok
                ignore_case:
                  type: boolean
                  description: Lets `KOK` match `Kok`.
                ignore_accents:
                  type: boolean
                  description: Lets `Muller` match `Müller`.
              required:
                - field
                - operator
              additionalProperties: false
            - type: object
              properties:
                all:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when every one of these conditions does.
              required:
                - all
              additionalProperties: false
            - type: object
              properties:
                any:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when at least one of these conditions does.
              required:
                - any
              additionalProperties: false
            - type: "null"
          description: "Which pictures wait for an editor: none, all, or those that meet a condition after the
            arrival transforms."
        code_delimiter:
          type: string
        archived:
          type: boolean
        upload_folder:
          type: string
          description: The FTP folder that feeds this bundle.
        rules:
          $ref: "#/components/schemas/RulesDocument"
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
        - id
        - name
        - description
        - owner_id
        - member_ids
        - editor_ids
        - legacy_charset
        - duplicates
        - review
        - code_delimiter
        - archived
        - upload_folder
        - rules
        - created_at
        - updated_at
    Condition:
      anyOf:
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operator:
              type: string
              enum:
                - contains
                - not_contains
                - equals
                - not_equals
                - starts_with
                - ends_with
                - regex
                - exists
                - not_exists
                - in
                - gte
                - lte
                - max_length
            value:
              anyOf:
                - type: string
                - type: number
                - type: array
                  items:
                    anyOf:
                      - type: string
                      - type: number
                - type: "null"
              description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                number for `max_length`. `exists` and `not_exists` need none.
              example: Femke Kok
            ignore_case:
              type: boolean
              description: Lets `KOK` match `Kok`.
            ignore_accents:
              type: boolean
              description: Lets `Muller` match `Müller`.
          required:
            - field
            - operator
          additionalProperties: false
        - type: object
          properties:
            all:
              type: array
              items:
                $ref: "#/components/schemas/Condition"
              minItems: 1
              description: Holds when every one of these conditions does.
          required:
            - all
          additionalProperties: false
        - type: object
          properties:
            any:
              type: array
              items:
                $ref: "#/components/schemas/Condition"
              minItems: 1
              description: Holds when at least one of these conditions does.
          required:
            - any
          additionalProperties: false
      description: A test of one field, or a group of conditions.
    RulesDocument:
      type: object
      properties:
        version:
          type: number
          enum:
            - 1
            - 2
          description: In version 2, variables also take Photo Mechanic's forms.
        arrival_transforms:
          type: array
          items:
            $ref: "#/components/schemas/Transform"
          description: Run in order on every picture, before it is routed.
        rules:
          type: array
          items:
            $ref: "#/components/schemas/Rule"
        destination_transforms:
          type: object
          additionalProperties:
            type: array
            items:
              $ref: "#/components/schemas/Transform"
          description: "By destination id: the rewrites of its copy, run in order."
      required:
        - rules
      additionalProperties: false
      description: Where a bundle's pictures go, and how each destination's copy is rewritten.
      example:
        version: 1
        rules:
          - type: distribute_all
            destination_ids:
              - 1
    Transform:
      oneOf:
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - set
            value:
              anyOf:
                - type: string
                - type: array
                  items:
                    type: string
              description: "`{field}` stands for that field of the picture."
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - value
          additionalProperties: false
          description: Replaces the whole field. A list field also takes a list.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - fill
            value:
              anyOf:
                - type: string
                - type: array
                  items:
                    type: string
              description: "`{field}` stands for that field of the picture."
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - value
          additionalProperties: false
          description: As `set`, but only for a field that is empty.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - expand_codes
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
          additionalProperties: false
          description: Replaces the codes in the field, from the bundle's code files.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - prefix
            value:
              type: string
              description: "`{field}` stands for that field of the picture."
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - value
          additionalProperties: false
          description: Puts text before the field, or before each item.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - suffix
            value:
              type: string
              description: "`{field}` stands for that field of the picture."
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - value
          additionalProperties: false
          description: Puts text after the field, or after each item.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - replace
            find:
              type: string
              minLength: 1
            replacement:
              type: string
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - find
            - replacement
          additionalProperties: false
          description: Replaces every occurrence of literal text.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - regex_replace
            pattern:
              type: string
              minLength: 1
              description: A pattern in the syntax of Python's `re`.
            replacement:
              type: string
              description: May use `\1`, `\g<name>` and `$1`.
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - pattern
            - replacement
          additionalProperties: false
          description: Replaces every match of a pattern.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - remove
            value:
              anyOf:
                - type: string
                - type: array
                  items:
                    type: string
              description: "`{field}` stands for that field of the picture."
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - value
          additionalProperties: false
          description: Removes an exact item from a list.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - remove_pattern
            pattern:
              type: string
              minLength: 1
              description: A pattern in the syntax of Python's `re`.
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - pattern
          additionalProperties: false
          description: Removes the items of a list in which a pattern is found.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - add
            value:
              anyOf:
                - type: string
                - type: array
                  items:
                    type: string
              description: "`{field}` stands for that field of the picture."
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
            - value
          additionalProperties: false
          description: Adds an item to a list, unless it is there.
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operation:
              type: string
              enum:
                - clear
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - field
            - operation
          additionalProperties: false
          description: Removes the field.
        - type: object
          properties:
            operation:
              type: string
              enum:
                - strip
            tags:
              type: array
              items:
                type: string
              minItems: 1
              description: Tag addresses, ranges such as `iim:2:200-255`, or the groups `gps`, `serial_numbers`,
                `exif`, `iim` and `xmp`.
            except:
              type: array
              items:
                type: string
              description: Tag addresses, ranges such as `iim:2:200-255`, or the groups `gps`, `serial_numbers`,
                `exif`, `iim` and `xmp`.
            when:
              $ref: "#/components/schemas/Condition"
          required:
            - operation
            - tags
          additionalProperties: false
          description: Removes `tags`, sparing `except`. Orientation and colour profile always stay.
    Rule:
      oneOf:
        - type: object
          properties:
            type:
              type: string
              enum:
                - distribute_all
            destination_ids:
              type: array
              items:
                type: integer
                minimum: 1
              description: Destinations of this bundle.
              example:
                - 1
          required:
            - type
            - destination_ids
          additionalProperties: false
          description: Sends every picture.
        - type: object
          properties:
            type:
              type: string
              enum:
                - filtered_distribute
            filters:
              type: array
              items:
                $ref: "#/components/schemas/Filter"
          required:
            - type
            - filters
          additionalProperties: false
          description: Sends a picture to the destinations of every filter that it meets.
    Filter:
      anyOf:
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operator:
              type: string
              enum:
                - contains
                - not_contains
                - equals
                - not_equals
                - starts_with
                - ends_with
                - regex
                - exists
                - not_exists
                - in
                - gte
                - lte
                - max_length
            value:
              anyOf:
                - type: string
                - type: number
                - type: array
                  items:
                    anyOf:
                      - type: string
                      - type: number
                - type: "null"
              description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                number for `max_length`. `exists` and `not_exists` need none.
              example: Femke Kok
            ignore_case:
              type: boolean
              description: Lets `KOK` match `Kok`.
            ignore_accents:
              type: boolean
              description: Lets `Muller` match `Müller`.
            destination_ids:
              type: array
              items:
                type: integer
                minimum: 1
              description: Destinations of this bundle.
              example:
                - 1
          required:
            - field
            - operator
            - destination_ids
          additionalProperties: false
        - type: object
          properties:
            all:
              type: array
              items:
                $ref: "#/components/schemas/Condition"
              minItems: 1
              description: Holds when every one of these conditions does.
            destination_ids:
              type: array
              items:
                type: integer
                minimum: 1
              description: Destinations of this bundle.
              example:
                - 1
          required:
            - all
            - destination_ids
          additionalProperties: false
        - type: object
          properties:
            any:
              type: array
              items:
                $ref: "#/components/schemas/Condition"
              minItems: 1
              description: Holds when at least one of these conditions does.
            destination_ids:
              type: array
              items:
                type: integer
                minimum: 1
              description: Destinations of this bundle.
              example:
                - 1
          required:
            - any
            - destination_ids
          additionalProperties: false
      description: A condition, and where a picture that meets it goes.
    NewBundle:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type:
            - string
            - "null"
          maxLength: 10000
        owner_id:
          type: integer
          minimum: 1
          maximum: 2147483647
          description: Manages the bundle. Its creator, unless an admin says otherwise.
        member_ids:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          maxItems: 10000
          description: May upload to the bundle, and read it and its jobs.
        editor_ids:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          maxItems: 10000
          description: May read the bundle, upload to it, and act on all of its pictures.
        legacy_charset:
          type: string
          enum:
            - cp1252
            - macroman
            - cp1250
            - cp1251
          description: For IIM text that declares no charset and is not UTF-8. `cp1252` unless given.
        duplicates:
          type: string
          enum:
            - same_name
            - same_content
            - deliver
          description: Which repeated uploads are not sent again. `same_name` unless given.
        review:
          anyOf:
            - type: string
              enum:
                - all
            - type: object
              properties:
                field:
                  type: string
                  minLength: 1
                  description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
                  example: persons_shown
                operator:
                  type: string
                  enum:
                    - contains
                    - not_contains
                    - equals
                    - not_equals
                    - starts_with
                    - ends_with
                    - regex
                    - exists
                    - not_exists
                    - in
                    - gte
                    - lte
                    - max_length
                value:
                  anyOf:
                    - type: string
                    - type: number
                    - type: array
                      items:
                        anyOf:
                          - type: string
                          - type: number
                    - type: "null"
                  description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                    number for `max_length`. `exists` and `not_exists` need none.
                  example: Femke Kok
                ignore_case:
                  type: boolean
                  description: Lets `KOK` match `Kok`.
                ignore_accents:
                  type: boolean
                  description: Lets `Muller` match `Müller`.
              required:
                - field
                - operator
              additionalProperties: false
            - type: object
              properties:
                all:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when every one of these conditions does.
              required:
                - all
              additionalProperties: false
            - type: object
              properties:
                any:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when at least one of these conditions does.
              required:
                - any
              additionalProperties: false
            - type: "null"
          description: "Which pictures wait for an editor: none, all, or those that meet a condition after the
            arrival transforms."
        code_delimiter:
          type: string
          pattern: ^[^\p{L}\p{N}\p{C}\s{}#]$/u
          description: Stands on both sides of a code. `=` unless given.
        archived:
          type: boolean
          description: It takes no uploads. What is waiting is still sent.
        rules:
          allOf:
            - $ref: "#/components/schemas/RulesDocument"
            - type:
                - object
                - "null"
      required:
        - name
      additionalProperties: false
      example:
        name: General
        description: Every event
    BundleChanges:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        description:
          type:
            - string
            - "null"
          maxLength: 10000
        owner_id:
          type: integer
          minimum: 1
          maximum: 2147483647
          description: Manages the bundle. Its creator, unless an admin says otherwise.
        member_ids:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          maxItems: 10000
          description: May upload to the bundle, and read it and its jobs.
        editor_ids:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          maxItems: 10000
          description: May read the bundle, upload to it, and act on all of its pictures.
        legacy_charset:
          type: string
          enum:
            - cp1252
            - macroman
            - cp1250
            - cp1251
          description: For IIM text that declares no charset and is not UTF-8. `cp1252` unless given.
        duplicates:
          type: string
          enum:
            - same_name
            - same_content
            - deliver
          description: Which repeated uploads are not sent again. `same_name` unless given.
        review:
          anyOf:
            - type: string
              enum:
                - all
            - type: object
              properties:
                field:
                  type: string
                  minLength: 1
                  description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
                  example: persons_shown
                operator:
                  type: string
                  enum:
                    - contains
                    - not_contains
                    - equals
                    - not_equals
                    - starts_with
                    - ends_with
                    - regex
                    - exists
                    - not_exists
                    - in
                    - gte
                    - lte
                    - max_length
                value:
                  anyOf:
                    - type: string
                    - type: number
                    - type: array
                      items:
                        anyOf:
                          - type: string
                          - type: number
                    - type: "null"
                  description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                    number for `max_length`. `exists` and `not_exists` need none.
                  example: Femke Kok
                ignore_case:
                  type: boolean
                  description: Lets `KOK` match `Kok`.
                ignore_accents:
                  type: boolean
                  description: Lets `Muller` match `Müller`.
              required:
                - field
                - operator
              additionalProperties: false
            - type: object
              properties:
                all:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when every one of these conditions does.
              required:
                - all
              additionalProperties: false
            - type: object
              properties:
                any:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when at least one of these conditions does.
              required:
                - any
              additionalProperties: false
            - type: "null"
          description: "Which pictures wait for an editor: none, all, or those that meet a condition after the
            arrival transforms."
        code_delimiter:
          type: string
          pattern: ^[^\p{L}\p{N}\p{C}\s{}#]$/u
          description: Stands on both sides of a code. `=` unless given.
        archived:
          type: boolean
          description: It takes no uploads. What is waiting is still sent.
        rules:
          allOf:
            - $ref: "#/components/schemas/RulesDocument"
            - type:
                - object
                - "null"
      additionalProperties: false
      example:
        rules:
          version: 1
          rules:
            - type: distribute_all
              destination_ids:
                - 1
    BundleCopy:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        make_default:
          type: boolean
          description: Makes the copy your default bundle, so that your camera needs no change.
      required:
        - name
      additionalProperties: false
      example:
        name: League, round 13
        make_default: true
    Job:
      type: object
      properties:
        id:
          type: string
        bundle_id:
          type: integer
        user_id:
          type: integer
        uploader:
          type: string
        picture_id:
          type: string
          description: The same for every upload of one image under one name in one bundle.
        replaced_by:
          type:
            - string
            - "null"
          description: The picture's current job; null on that job.
        withdrawn:
          type: boolean
        edited_by:
          type:
            - string
            - "null"
          description: Who made it, if it is an edit.
        edits:
          type: object
          additionalProperties:
            anyOf:
              - type: string
              - type: array
                items:
                  type: string
              - type: "null"
          description: All edits so far, by field.
        has_memo:
          type: boolean
        filename:
          type: string
        size:
          type: integer
        sha256:
          type: string
        status:
          type: string
          enum:
            - pending
            - processing
            - completed
            - partial
            - failed
            - held
            - cancelled
            - unrouted
            - review
        created_at:
          type: string
          format: date-time
        completed_at:
          type:
            - string
            - "null"
          format: date-time
        error:
          type:
            - string
            - "null"
        metadata:
          type: object
          additionalProperties:
            anyOf:
              - type: string
              - type: array
                items:
                  type: string
        warnings:
          type: array
          items:
            type: string
        near_misses:
          type: array
          items:
            type: integer
          description: Destinations that it missed only by case or accents.
        troubles:
          type: array
          items:
            type: string
          description: Each `trouble` under which the summary counts it.
        workflow_url:
          type:
            - string
            - "null"
        distributions:
          type: array
          items:
            $ref: "#/components/schemas/Distribution"
      required:
        - id
        - bundle_id
        - user_id
        - uploader
        - picture_id
        - replaced_by
        - withdrawn
        - edited_by
        - edits
        - has_memo
        - filename
        - size
        - sha256
        - status
        - created_at
        - completed_at
        - error
        - metadata
        - warnings
        - near_misses
        - troubles
        - workflow_url
        - distributions
    Distribution:
      type: object
      properties:
        destination_id:
          type: integer
        destination_name:
          type: string
        status:
          type: string
          enum:
            - pending
            - retrying
            - delivered
            - duplicate
            - superseded
            - held
            - failed
            - cancelled
            - scheduled
        attempts:
          type: integer
        remote_path:
          type:
            - string
            - "null"
        error:
          type:
            - string
            - "null"
        cause:
          type:
            - string
            - "null"
          enum:
            - rewrite_failed
            - size_too_small
            - undecodable
            - too_large
            - gallery_expired
            - unconfirmed
            - charset
            - old_algorithms
            - active_only
            - no_room
            - busy
            - address_not_allowed
            - identity
            - name_lookup
            - unreachable
            - no_answer
            - connection_lost
            - tls
            - login_postponed
            - login_refused
            - folder
            - data_channel
            - file_refused
            - other
            - requirements
            - unreadable
            - codes
            - by_user
            - withdrawn
            - replaced
            - no_rule
            - destination_deleted
            - null
          description: What `error` says, as a stable code. More may be added.
        missing_fields:
          type: array
          items:
            type: string
          description: "Held: the required fields that it lacks."
        other_requirements:
          type: array
          items:
            type: string
          description: "Held: the other requirements that it misses, in words."
        next_attempt_at:
          type:
            - string
            - "null"
          format: date-time
        delivered_at:
          type:
            - string
            - "null"
          format: date-time
      required:
        - destination_id
        - destination_name
        - status
        - attempts
        - remote_path
        - error
        - cause
        - missing_fields
        - other_requirements
        - next_attempt_at
        - delivered_at
    Edit:
      type: object
      properties:
        fields:
          type: object
          additionalProperties:
            anyOf:
              - type: string
                maxLength: 100000
              - type: number
              - type: array
                items:
                  anyOf:
                    - type: string
                      maxLength: 100000
                    - type: number
                maxItems: 1000
              - type: "null"
          description: By field or tag address. Null removes one. Codes and variables are expanded.
        release:
          type: boolean
          description: Also takes the picture out of review.
      required:
        - fields
      additionalProperties: false
      example:
        fields:
          caption: =h10= scores
          persons_shown:
            - =h10=
        release: true
    CodeFile:
      type: object
      properties:
        name:
          type: string
        count:
          type: integer
          description: Its different codes.
        warnings:
          type: array
          items:
            type: string
        saved_at:
          type: string
          format: date-time
      required:
        - name
        - count
        - warnings
        - saved_at
    CodeFileContent:
      type: object
      properties:
        name:
          type: string
        count:
          type: integer
          description: Its different codes.
        warnings:
          type: array
          items:
            type: string
        saved_at:
          type: string
          format: date-time
        codes:
          type: array
          items:
            $ref: "#/components/schemas/Code"
          description: A code that the file gives differently is there for each.
      required:
        - name
        - count
        - warnings
        - saved_at
        - codes
    Code:
      type: object
      properties:
        code:
          type: string
        replacements:
          type: array
          items:
            type: string
      required:
        - code
        - replacements
    Template:
      type: object
      properties:
        arrival_transforms:
          type: array
          items:
            $ref: "#/components/schemas/Transform"
          description: For a rules document of version 2.
        warnings:
          type: array
          items:
            type: string
      required:
        - arrival_transforms
        - warnings
    Destination:
      type: object
      properties:
        id:
          type: integer
        bundle_id:
          type: integer
          minimum: 1
          maximum: 2147483647
        name:
          type: string
          minLength: 1
          maxLength: 200
        recipient_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: In place of connection keys of its own. They read back as the recipient's, and a change
            to them changes it.
        enabled:
          type: boolean
          description: "False pauses it: its queue is kept and nothing expires."
        on_name_clash:
          type: string
          enum:
            - rename
            - overwrite
          description: For a different picture under a name already used. `rename` unless given.
        correction_prefix:
          type:
            - string
            - "null"
          maxLength: 200
          description: "Put before the caption where it has an earlier version, such as `CORRECTION: `."
        filename_template:
          type:
            - string
            - "null"
          minLength: 1
          maxLength: 500
          description: Such as `{city}_{filename}`. `{stem}` is the uploaded name without its extension.
        requirements:
          type: array
          items:
            $ref: "#/components/schemas/Requirement"
          maxItems: 200
          description: A picture whose rewritten copy misses one is held, not sent.
        remote_path:
          type: string
          maxLength: 1024
          description: Created if missing. The folder that the login lands in, unless given.
        temp_name:
          type: boolean
          description: Upload under a temporary name, then rename. True unless given.
        retry_hours:
          type: number
          minimum: 0
          maximum: 8760
          description: How long to retry passing faults. 24 unless given.
        image:
          type:
            - object
            - "null"
          properties:
            long_edge:
              type: integer
              minimum: 16
              maximum: 65500
              description: In pixels. A picture is never enlarged.
            max_bytes:
              type: integer
              minimum: 10000
              maximum: 2147483647
              description: Of the whole file. The quality goes down to 60 first, and then the size.
            quality:
              type: integer
              minimum: 1
              maximum: 100
              description: For a picture that is encoded again. 90 unless given.
            color:
              type: string
              enum:
                - keep
                - srgb
              description: "`keep` unless given."
          additionalProperties: false
          description: A size and colours. The original’s, unless given.
        not_before:
          type:
            - string
            - "null"
          format: date-time
        delay_minutes:
          type: number
        destination_type:
          type: string
          enum:
            - ftp
            - ftps
            - ftps_implicit
            - sftp
            - gallery
            - mail
            - rclone
          description: "`ftps` is explicit TLS. `ftp` unless given."
        host:
          type: string
          maxLength: 253
        port:
          type: integer
          minimum: 0
          maximum: 65535
          description: 0 for a type that has none.
        username:
          type: string
          maxLength: 255
          description: Like `host`, empty for a type that has none.
        fingerprint:
          type:
            - string
            - "null"
          maxLength: 200
          description: Pins the SHA-256 of the server's certificate or host key; up to four, separated by
            spaces. An `sftp` host key is pinned at first contact.
        max_connections:
          type: integer
          minimum: 1
          maximum: 32
          description: 2 unless given.
        charset:
          type: string
          enum:
            - utf8
            - cp1252
            - cp1250
            - cp1251
            - macroman
            - latin1
            - cp850
            - cp437
          description: How the server spells folders and names. `utf8` unless given.
        old_algorithms:
          type: boolean
          description: "For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys."
        has_password:
          type: boolean
        has_private_key:
          type: boolean
        expires_at:
          type:
            - string
            - "null"
          format: date-time
        gallery_url:
          type:
            - string
            - "null"
          description: Whoever has it sees the gallery.
        to:
          type:
            - string
            - "null"
        subject:
          type:
            - string
            - "null"
        remote:
          type:
            - string
            - "null"
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
        - id
        - bundle_id
        - name
        - recipient_id
        - enabled
        - on_name_clash
        - correction_prefix
        - filename_template
        - requirements
        - remote_path
        - temp_name
        - retry_hours
        - image
        - not_before
        - delay_minutes
        - destination_type
        - host
        - port
        - username
        - fingerprint
        - max_connections
        - charset
        - old_algorithms
        - has_password
        - has_private_key
        - expires_at
        - gallery_url
        - to
        - subject
        - remote
        - created_at
        - updated_at
    Requirement:
      anyOf:
        - type: object
          properties:
            field:
              type: string
              minLength: 1
              description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
              example: persons_shown
            operator:
              type: string
              enum:
                - contains
                - not_contains
                - equals
                - not_equals
                - starts_with
                - ends_with
                - regex
                - exists
                - not_exists
                - in
                - gte
                - lte
                - max_length
            value:
              anyOf:
                - type: string
                - type: number
                - type: array
                  items:
                    anyOf:
                      - type: string
                      - type: number
                - type: "null"
              description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                number for `max_length`. `exists` and `not_exists` need none.
              example: Femke Kok
            ignore_case:
              type: boolean
              description: Lets `KOK` match `Kok`.
            ignore_accents:
              type: boolean
              description: Lets `Muller` match `Müller`.
            message:
              type: string
              minLength: 1
              maxLength: 500
              description: Shown as the reason when a picture is held.
          required:
            - field
            - operator
          additionalProperties: false
        - type: object
          properties:
            all:
              type: array
              items:
                $ref: "#/components/schemas/Condition"
              minItems: 1
              description: Holds when every one of these conditions does.
            message:
              type: string
              minLength: 1
              maxLength: 500
              description: Shown as the reason when a picture is held.
          required:
            - all
          additionalProperties: false
        - type: object
          properties:
            any:
              type: array
              items:
                $ref: "#/components/schemas/Condition"
              minItems: 1
              description: Holds when at least one of these conditions does.
            message:
              type: string
              minLength: 1
              maxLength: 500
              description: Shown as the reason when a picture is held.
          required:
            - any
          additionalProperties: false
      description: A condition that the rewritten copy must meet.
    NewDestination:
      type: object
      properties:
        bundle_id:
          type: integer
          minimum: 1
          maximum: 2147483647
        name:
          type: string
          minLength: 1
          maxLength: 200
        recipient_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: In place of connection keys of its own. They read back as the recipient's, and a change
            to them changes it.
        enabled:
          type: boolean
          description: "False pauses it: its queue is kept and nothing expires."
        on_name_clash:
          type: string
          enum:
            - rename
            - overwrite
          description: For a different picture under a name already used. `rename` unless given.
        correction_prefix:
          type:
            - string
            - "null"
          maxLength: 200
          description: "Put before the caption where it has an earlier version, such as `CORRECTION: `."
        filename_template:
          type:
            - string
            - "null"
          minLength: 1
          maxLength: 500
          description: Such as `{city}_{filename}`. `{stem}` is the uploaded name without its extension.
        requirements:
          type: array
          items:
            $ref: "#/components/schemas/Requirement"
          maxItems: 200
          description: A picture whose rewritten copy misses one is held, not sent.
        remote_path:
          type: string
          maxLength: 1024
          description: Created if missing. The folder that the login lands in, unless given.
        temp_name:
          type: boolean
          description: Upload under a temporary name, then rename. True unless given.
        retry_hours:
          type: number
          minimum: 0
          maximum: 8760
          description: How long to retry passing faults. 24 unless given.
        image:
          type:
            - object
            - "null"
          properties:
            long_edge:
              type: integer
              minimum: 16
              maximum: 65500
              description: In pixels. A picture is never enlarged.
            max_bytes:
              type: integer
              minimum: 10000
              maximum: 2147483647
              description: Of the whole file. The quality goes down to 60 first, and then the size.
            quality:
              type: integer
              minimum: 1
              maximum: 100
              description: For a picture that is encoded again. 90 unless given.
            color:
              type: string
              enum:
                - keep
                - srgb
              description: "`keep` unless given."
          additionalProperties: false
          description: A size and colours. The original’s, unless given.
        not_before:
          type:
            - string
            - "null"
          description: "An embargo: nothing goes before this time, which has its zone."
        delay_minutes:
          type:
            - number
            - "null"
          minimum: 0
          maximum: 525600
          description: An embargo, from each picture's first upload.
        destination_type:
          type: string
          enum:
            - ftp
            - ftps
            - ftps_implicit
            - sftp
            - gallery
            - mail
            - rclone
          description: "`ftps` is explicit TLS. `ftp` unless given."
        host:
          type: string
          maxLength: 253
        port:
          type: integer
          minimum: 1
          maximum: 65535
          description: 21 unless given; 990 for `ftps_implicit` and 22 for `sftp`.
        username:
          type: string
          minLength: 1
          maxLength: 255
        password:
          type: string
          maxLength: 1024
          description: Stored sealed, and never returned.
        private_key:
          type:
            - string
            - "null"
          maxLength: 20000
          description: For `sftp`; `password` is then its passphrase. Stored sealed, and never returned.
        fingerprint:
          type:
            - string
            - "null"
          maxLength: 2000
          description: Pins the SHA-256 of the server's certificate or host key; up to four, separated by
            spaces. An `sftp` host key is pinned at first contact.
        max_connections:
          type: integer
          minimum: 1
          maximum: 32
          description: 2 unless given.
        charset:
          type: string
          enum:
            - utf8
            - cp1252
            - cp1250
            - cp1251
            - macroman
            - latin1
            - cp850
            - cp437
          description: How the server spells folders and names. `utf8` unless given.
        old_algorithms:
          type: boolean
          description: "For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys."
        expires_at:
          type:
            - string
            - "null"
          description: "For `gallery`: when its link ends."
        to:
          type: string
          maxLength: 2000
          description: "For `mail`: addresses, separated by commas."
        subject:
          type:
            - string
            - "null"
          maxLength: 500
          description: For `mail`, with variables such as `{headline}`. The file's name, unless given.
        remote:
          type: string
          description: "For `rclone`: a name in the operator's rclone config. Only admins set it."
      required:
        - bundle_id
      additionalProperties: false
      description: "Needs a `recipient_id`, or else a `name` and: `host` and `username` for a server, `to`
        for `mail`, `remote` for `rclone`."
      example:
        bundle_id: 1
        name: Wire agency
        destination_type: ftp
        host: ftp.example.com
        port: 21
        username: your-username
        password: your-password
        remote_path: /uploads
    DestinationChanges:
      type: object
      properties:
        bundle_id:
          type: integer
          minimum: 1
          maximum: 2147483647
        name:
          type: string
          minLength: 1
          maxLength: 200
        recipient_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: In place of connection keys of its own. They read back as the recipient's, and a change
            to them changes it.
        enabled:
          type: boolean
          description: "False pauses it: its queue is kept and nothing expires."
        on_name_clash:
          type: string
          enum:
            - rename
            - overwrite
          description: For a different picture under a name already used. `rename` unless given.
        correction_prefix:
          type:
            - string
            - "null"
          maxLength: 200
          description: "Put before the caption where it has an earlier version, such as `CORRECTION: `."
        filename_template:
          type:
            - string
            - "null"
          minLength: 1
          maxLength: 500
          description: Such as `{city}_{filename}`. `{stem}` is the uploaded name without its extension.
        requirements:
          type: array
          items:
            $ref: "#/components/schemas/Requirement"
          maxItems: 200
          description: A picture whose rewritten copy misses one is held, not sent.
        remote_path:
          type: string
          maxLength: 1024
          description: Created if missing. The folder that the login lands in, unless given.
        temp_name:
          type: boolean
          description: Upload under a temporary name, then rename. True unless given.
        retry_hours:
          type: number
          minimum: 0
          maximum: 8760
          description: How long to retry passing faults. 24 unless given.
        image:
          type:
            - object
            - "null"
          properties:
            long_edge:
              type: integer
              minimum: 16
              maximum: 65500
              description: In pixels. A picture is never enlarged.
            max_bytes:
              type: integer
              minimum: 10000
              maximum: 2147483647
              description: Of the whole file. The quality goes down to 60 first, and then the size.
            quality:
              type: integer
              minimum: 1
              maximum: 100
              description: For a picture that is encoded again. 90 unless given.
            color:
              type: string
              enum:
                - keep
                - srgb
              description: "`keep` unless given."
          additionalProperties: false
          description: A size and colours. The original’s, unless given.
        not_before:
          type:
            - string
            - "null"
          description: "An embargo: nothing goes before this time, which has its zone."
        delay_minutes:
          type:
            - number
            - "null"
          minimum: 0
          maximum: 525600
          description: An embargo, from each picture's first upload.
        destination_type:
          type: string
          enum:
            - ftp
            - ftps
            - ftps_implicit
            - sftp
            - gallery
            - mail
            - rclone
          description: "`ftps` is explicit TLS. `ftp` unless given."
        host:
          type: string
          maxLength: 253
        port:
          type: integer
          minimum: 1
          maximum: 65535
          description: 21 unless given; 990 for `ftps_implicit` and 22 for `sftp`.
        username:
          type: string
          minLength: 1
          maxLength: 255
        password:
          type: string
          maxLength: 1024
          description: Stored sealed, and never returned.
        private_key:
          type:
            - string
            - "null"
          maxLength: 20000
          description: For `sftp`; `password` is then its passphrase. Stored sealed, and never returned.
        fingerprint:
          type:
            - string
            - "null"
          maxLength: 2000
          description: Pins the SHA-256 of the server's certificate or host key; up to four, separated by
            spaces. An `sftp` host key is pinned at first contact.
        max_connections:
          type: integer
          minimum: 1
          maximum: 32
          description: 2 unless given.
        charset:
          type: string
          enum:
            - utf8
            - cp1252
            - cp1250
            - cp1251
            - macroman
            - latin1
            - cp850
            - cp437
          description: How the server spells folders and names. `utf8` unless given.
        old_algorithms:
          type: boolean
          description: "For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys."
        expires_at:
          type:
            - string
            - "null"
          description: "For `gallery`: when its link ends."
        to:
          type: string
          maxLength: 2000
          description: "For `mail`: addresses, separated by commas."
        subject:
          type:
            - string
            - "null"
          maxLength: 500
          description: For `mail`, with variables such as `{headline}`. The file's name, unless given.
        remote:
          type: string
          description: "For `rclone`: a name in the operator's rclone config. Only admins set it."
      additionalProperties: false
      example:
        password: the-new-password
    DestinationTest:
      type: object
      properties:
        success:
          type: boolean
        message:
          type: string
        cause:
          type: string
          enum:
            - rewrite_failed
            - size_too_small
            - undecodable
            - too_large
            - gallery_expired
            - unconfirmed
            - charset
            - old_algorithms
            - active_only
            - no_room
            - busy
            - address_not_allowed
            - identity
            - name_lookup
            - unreachable
            - no_answer
            - connection_lost
            - tls
            - login_postponed
            - login_refused
            - folder
            - data_channel
            - file_refused
            - other
            - requirements
            - unreadable
            - codes
            - by_user
            - withdrawn
            - replaced
            - no_rule
            - destination_deleted
          description: Why it failed, as a stable code.
        warning:
          type: string
          description: What may go wrong although it passed. `message` ends with it too.
      required:
        - success
        - message
    RcloneRemote:
      type: object
      properties:
        name:
          type: string
        type:
          type: string
      required:
        - name
        - type
    DestinationRetry:
      type: object
      properties:
        retried:
          type: integer
          description: Failed and waiting deliveries that go again now.
      required:
        - retried
    DestinationHealth:
      type: object
      properties:
        waiting:
          type: integer
          description: Like the next three, it counts pictures by their current jobs.
        failed:
          type: integer
        held:
          type: integer
        scheduled:
          type: integer
        down:
          type: boolean
          description: Pictures wait, as the server cannot be used.
        last_cause:
          type:
            - string
            - "null"
          enum:
            - rewrite_failed
            - size_too_small
            - undecodable
            - too_large
            - gallery_expired
            - unconfirmed
            - charset
            - old_algorithms
            - active_only
            - no_room
            - busy
            - address_not_allowed
            - identity
            - name_lookup
            - unreachable
            - no_answer
            - connection_lost
            - tls
            - login_postponed
            - login_refused
            - folder
            - data_channel
            - file_refused
            - other
            - requirements
            - unreadable
            - codes
            - by_user
            - withdrawn
            - replaced
            - no_rule
            - destination_deleted
            - null
        last_error:
          type:
            - string
            - "null"
        last_error_at:
          type:
            - string
            - "null"
          format: date-time
        last_delivered_at:
          type:
            - string
            - "null"
          format: date-time
        minutes:
          type: array
          items:
            $ref: "#/components/schemas/Minute"
          description: The last hour, oldest first.
      required:
        - waiting
        - failed
        - held
        - scheduled
        - down
        - last_cause
        - last_error
        - last_error_at
        - last_delivered_at
        - minutes
    Minute:
      type: object
      properties:
        at:
          type: string
          format: date-time
        delivered:
          type: integer
        mean_delay_ms:
          type:
            - number
            - "null"
          description: From upload to arrival.
      required:
        - at
        - delivered
        - mean_delay_ms
    Recipient:
      type: object
      properties:
        id:
          type: integer
        name:
          type: string
          minLength: 1
          maxLength: 200
        owner_id:
          type: integer
          minimum: 1
          maximum: 2147483647
          description: Only they and admins see or use it.
        destination_type:
          type: string
          enum:
            - ftp
            - ftps
            - ftps_implicit
            - sftp
          description: "`ftps` is explicit TLS. `ftp` unless given."
        host:
          type: string
          maxLength: 253
        port:
          type: integer
          minimum: 1
          maximum: 65535
          description: 21 unless given; 990 for `ftps_implicit` and 22 for `sftp`.
        username:
          type: string
          minLength: 1
          maxLength: 255
        fingerprint:
          type:
            - string
            - "null"
          maxLength: 200
          description: Pins the SHA-256 of the server's certificate or host key; up to four, separated by
            spaces. An `sftp` host key is pinned at first contact.
        max_connections:
          type: integer
          minimum: 1
          maximum: 32
          description: 2 unless given.
        charset:
          type: string
          enum:
            - utf8
            - cp1252
            - cp1250
            - cp1251
            - macroman
            - latin1
            - cp850
            - cp437
          description: How the server spells folders and names. `utf8` unless given.
        old_algorithms:
          type: boolean
          description: "For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys."
        has_password:
          type: boolean
        has_private_key:
          type: boolean
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
        - id
        - name
        - owner_id
        - destination_type
        - host
        - port
        - username
        - fingerprint
        - max_connections
        - charset
        - old_algorithms
        - has_password
        - has_private_key
        - created_at
        - updated_at
    NewRecipient:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        owner_id:
          type: integer
          minimum: 1
          maximum: 2147483647
          description: Only they and admins see or use it.
        destination_type:
          type: string
          enum:
            - ftp
            - ftps
            - ftps_implicit
            - sftp
          description: "`ftps` is explicit TLS. `ftp` unless given."
        host:
          type: string
          maxLength: 253
        port:
          type: integer
          minimum: 1
          maximum: 65535
          description: 21 unless given; 990 for `ftps_implicit` and 22 for `sftp`.
        username:
          type: string
          minLength: 1
          maxLength: 255
        password:
          type: string
          maxLength: 1024
          description: Stored sealed, and never returned.
        private_key:
          type:
            - string
            - "null"
          maxLength: 20000
          description: For `sftp`; `password` is then its passphrase. Stored sealed, and never returned.
        fingerprint:
          type:
            - string
            - "null"
          maxLength: 2000
          description: Pins the SHA-256 of the server's certificate or host key; up to four, separated by
            spaces. An `sftp` host key is pinned at first contact.
        max_connections:
          type: integer
          minimum: 1
          maximum: 32
          description: 2 unless given.
        charset:
          type: string
          enum:
            - utf8
            - cp1252
            - cp1250
            - cp1251
            - macroman
            - latin1
            - cp850
            - cp437
          description: How the server spells folders and names. `utf8` unless given.
        old_algorithms:
          type: boolean
          description: "For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys."
        from_destination_id:
          type: integer
          minimum: 1
          maximum: 2147483647
          description: Takes this destination's login, and links the destination to it.
      additionalProperties: false
      description: Needs a `from_destination_id`, or else `name`, `host` and `username`.
      example:
        name: Wire agency
        host: ftp.example.com
        username: your-username
        password: your-password
    RecipientChanges:
      type: object
      properties:
        name:
          type: string
          minLength: 1
          maxLength: 200
        owner_id:
          type: integer
          minimum: 1
          maximum: 2147483647
          description: Only they and admins see or use it.
        destination_type:
          type: string
          enum:
            - ftp
            - ftps
            - ftps_implicit
            - sftp
          description: "`ftps` is explicit TLS. `ftp` unless given."
        host:
          type: string
          maxLength: 253
        port:
          type: integer
          minimum: 1
          maximum: 65535
          description: 21 unless given; 990 for `ftps_implicit` and 22 for `sftp`.
        username:
          type: string
          minLength: 1
          maxLength: 255
        password:
          type: string
          maxLength: 1024
          description: Stored sealed, and never returned.
        private_key:
          type:
            - string
            - "null"
          maxLength: 20000
          description: For `sftp`; `password` is then its passphrase. Stored sealed, and never returned.
        fingerprint:
          type:
            - string
            - "null"
          maxLength: 2000
          description: Pins the SHA-256 of the server's certificate or host key; up to four, separated by
            spaces. An `sftp` host key is pinned at first contact.
        max_connections:
          type: integer
          minimum: 1
          maximum: 32
          description: 2 unless given.
        charset:
          type: string
          enum:
            - utf8
            - cp1252
            - cp1250
            - cp1251
            - macroman
            - latin1
            - cp850
            - cp437
          description: How the server spells folders and names. `utf8` unless given.
        old_algorithms:
          type: boolean
          description: "For `sftp`: also allows SHA-1 key exchange, CBC ciphers and DSA host keys."
      additionalProperties: false
      example:
        password: the-new-password
    Retry:
      type: object
      properties:
        resend:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          maxItems: 1000
          description: Destinations that get another copy, although they have the picture.
      additionalProperties: false
      example: {}
    Cancel:
      type: object
      properties:
        destination_ids:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          minItems: 1
          maxItems: 1000
          description: Only these. All, unless given.
      additionalProperties: false
      example: {}
    Send:
      type: object
      properties:
        destination_ids:
          type: array
          items:
            type: integer
            minimum: 1
            maximum: 2147483647
          minItems: 1
          maxItems: 1000
      required:
        - destination_ids
      additionalProperties: false
      example:
        destination_ids:
          - 1
    WithdrawalResult:
      type: object
      properties:
        has_it:
          type: array
          items:
            $ref: "#/components/schemas/Holder"
          description: Each file of this image that a destination got, under any name.
      required:
        - has_it
    Holder:
      type: object
      properties:
        destination_id:
          type: integer
        destination_name:
          type: string
        remote_path:
          type:
            - string
            - "null"
        delivered_at:
          type: string
          format: date-time
        unconfirmed:
          type: boolean
          description: Set if the transfer went unanswered or was cut, so that it may or may not have it.
      required:
        - destination_id
        - destination_name
        - remote_path
        - delivered_at
    Withdraw:
      type: object
      properties:
        reason:
          type:
            - string
            - "null"
          maxLength: 1000
          description: For the history.
      additionalProperties: false
      example:
        reason: Wrong athlete
    Picture:
      type: object
      properties:
        picture_id:
          type: string
        current_job_id:
          type: string
        withdrawal:
          $ref: "#/components/schemas/Withdrawal"
        uploads:
          type: array
          items:
            $ref: "#/components/schemas/PictureUpload"
          description: Its jobs, oldest first.
        destinations:
          type: array
          items:
            $ref: "#/components/schemas/PictureDestination"
          description: Every destination of its bundle, and deleted ones that got it.
        has_it:
          type: array
          items:
            $ref: "#/components/schemas/Holder"
          description: Each file of this image that a destination got, under any name.
      required:
        - picture_id
        - current_job_id
        - withdrawal
        - uploads
        - destinations
        - has_it
    Withdrawal:
      type:
        - object
        - "null"
      properties:
        at:
          type: string
          format: date-time
        username:
          type: string
        reason:
          type:
            - string
            - "null"
      required:
        - at
        - username
        - reason
    PictureUpload:
      type: object
      properties:
        job_id:
          type: string
        version:
          type: integer
          description: Counts from 1. Jobs with the same bytes and edits share one.
        uploader:
          type: string
        edited_by:
          type:
            - string
            - "null"
        created_at:
          type: string
          format: date-time
        status:
          type: string
          enum:
            - pending
            - processing
            - completed
            - partial
            - failed
            - held
            - cancelled
            - unrouted
            - review
        caption:
          type:
            - string
            - "null"
      required:
        - job_id
        - version
        - uploader
        - edited_by
        - created_at
        - status
        - caption
    PictureDestination:
      type: object
      properties:
        destination_id:
          type: integer
        destination_name:
          type: string
        deleted:
          type: boolean
        enabled:
          type: boolean
        has:
          type:
            - object
            - "null"
          properties:
            job_id:
              type: string
            version:
              type: integer
            is_current:
              type: boolean
            remote_path:
              type:
                - string
                - "null"
            delivered_at:
              type: string
              format: date-time
            unconfirmed:
              type: boolean
              description: Set if the transfer went unanswered or was cut, so that it may or may not have it.
          required:
            - job_id
            - version
            - is_current
            - remote_path
            - delivered_at
          description: The last file of this picture that it got.
        delivery:
          type:
            - object
            - "null"
          properties:
            destination_id:
              type: integer
            destination_name:
              type: string
            status:
              type: string
              enum:
                - pending
                - retrying
                - delivered
                - duplicate
                - superseded
                - held
                - failed
                - cancelled
                - scheduled
            attempts:
              type: integer
            remote_path:
              type:
                - string
                - "null"
            error:
              type:
                - string
                - "null"
            cause:
              type:
                - string
                - "null"
              enum:
                - rewrite_failed
                - size_too_small
                - undecodable
                - too_large
                - gallery_expired
                - unconfirmed
                - charset
                - old_algorithms
                - active_only
                - no_room
                - busy
                - address_not_allowed
                - identity
                - name_lookup
                - unreachable
                - no_answer
                - connection_lost
                - tls
                - login_postponed
                - login_refused
                - folder
                - data_channel
                - file_refused
                - other
                - requirements
                - unreadable
                - codes
                - by_user
                - withdrawn
                - replaced
                - no_rule
                - destination_deleted
                - null
              description: What `error` says, as a stable code. More may be added.
            missing_fields:
              type: array
              items:
                type: string
              description: "Held: the required fields that it lacks."
            other_requirements:
              type: array
              items:
                type: string
              description: "Held: the other requirements that it misses, in words."
            next_attempt_at:
              type:
                - string
                - "null"
              format: date-time
            delivered_at:
              type:
                - string
                - "null"
              format: date-time
          required:
            - destination_id
            - destination_name
            - status
            - attempts
            - remote_path
            - error
            - cause
            - missing_fields
            - other_requirements
            - next_attempt_at
            - delivered_at
          description: The current job's, if it has one here.
        not_chosen:
          type:
            - string
            - "null"
          enum:
            - not_routed
            - no_rule
            - near_miss
            - not_matched
            - rules_changed
            - null
          description: "Why there is no `delivery`: the job has not been routed; no rule names this
            destination; the picture missed its `filters` only by case or accents, or altogether; or
            today's rules would choose it."
        filters:
          type: array
          items:
            type: string
          description: "With `not_chosen`: the filters that name it, in words."
      required:
        - destination_id
        - destination_name
        - deleted
        - enabled
        - has
        - delivery
        - not_chosen
        - filters
    JobEvent:
      type: object
      properties:
        type:
          type: string
        at:
          type: string
          format: date-time
        destination_id:
          type:
            - integer
            - "null"
        summary:
          type: string
        username:
          type:
            - string
            - "null"
          description: Who did it, if a person did.
        data:
          type: object
          additionalProperties: {}
          description: By type. `JobRouted` has `routes`, each with `matched_by`, and the `rules` in force;
            `CopyPrepared` has `changes`, each with `field`, `before` and `after`.
      required:
        - type
        - at
        - destination_id
        - summary
        - username
        - data
    Field:
      type: object
      properties:
        name:
          type: string
        type:
          type: string
          enum:
            - text
            - list
        description:
          type: string
        writable:
          type: boolean
        iim:
          type:
            - string
            - "null"
          description: The IIM dataset, such as `2:120`.
        max_bytes:
          type:
            - integer
            - "null"
          description: The most that IIM holds of one value.
        xmp:
          type:
            - string
            - "null"
          description: The XMP property.
        exif:
          type:
            - string
            - "null"
      required:
        - name
        - type
        - description
        - writable
        - iim
        - max_bytes
        - xmp
        - exif
    Inspection:
      type: object
      properties:
        metadata:
          type: object
          additionalProperties:
            anyOf:
              - type: string
              - type: array
                items:
                  type: string
        unreadable:
          type: object
          additionalProperties:
            type: string
          description: Fields whose place in the file is damaged, each with the reason.
        warnings:
          type: array
          items:
            type: string
        tags:
          type: array
          items:
            $ref: "#/components/schemas/Tag"
        findings:
          type: array
          items:
            $ref: "#/components/schemas/Finding"
      required:
        - metadata
        - unreadable
        - warnings
        - tags
        - findings
    Tag:
      type: object
      properties:
        group:
          type: string
        name:
          type: string
        address:
          type:
            - string
            - "null"
          description: For use in rules.
        value:
          anyOf:
            - type: string
            - type: array
              items:
                type: string
      required:
        - group
        - name
        - address
        - value
    Finding:
      type: object
      properties:
        code:
          type: string
        severity:
          type: string
          enum:
            - error
            - warning
        message:
          type: string
        address:
          type:
            - string
            - "null"
      required:
        - code
        - severity
        - message
        - address
    Preview:
      type: object
      properties:
        metadata:
          type: object
          additionalProperties:
            anyOf:
              - type: string
              - type: array
                items:
                  type: string
          description: After the arrival transforms and the edits.
        arrival_changes:
          type: array
          items:
            $ref: "#/components/schemas/FieldChange"
          description: What those changed.
        review:
          type: boolean
          description: It would wait for an editor first.
        warnings:
          type: array
          items:
            type: string
        destinations:
          type: array
          items:
            $ref: "#/components/schemas/Forecast"
          description: Every one of the bundle's.
      required:
        - metadata
        - arrival_changes
        - review
        - warnings
        - destinations
    FieldChange:
      type: object
      properties:
        field:
          type: string
        before:
          anyOf:
            - type: string
            - type: array
              items:
                type: string
            - type: "null"
        after:
          anyOf:
            - type: string
            - type: array
              items:
                type: string
            - type: "null"
      required:
        - field
        - before
        - after
    Forecast:
      type: object
      properties:
        destination_id:
          type: integer
        destination_name:
          type: string
        outcome:
          type: string
          enum:
            - send
            - held
            - failed
            - not_matched
        matched_by:
          type: array
          items:
            $ref: "#/components/schemas/Reason"
          description: The rules that choose it.
        not_matched_by:
          type: array
          items:
            $ref: "#/components/schemas/Reason"
          description: "If none does: the filters that name it and fail."
        reason:
          type:
            - string
            - "null"
          description: Why it would not be sent.
        missing_fields:
          type: array
          items:
            type: string
          description: "Held: the required fields that it lacks."
        other_requirements:
          type: array
          items:
            type: string
          description: "Held: the other requirements that it misses, in words."
        cancelled:
          type: boolean
          description: "With `fields`: the job was cancelled here, and so its edit would be."
        remote_name:
          type:
            - string
            - "null"
          description: Before any number is added for a clash.
        changes:
          type: array
          items:
            $ref: "#/components/schemas/FieldChange"
        width:
          type:
            - integer
            - "null"
          description: Like `height`, set if it would be encoded again. `max_bytes` may take it lower.
        height:
          type:
            - integer
            - "null"
        next_attempt_at:
          type:
            - string
            - "null"
          format: date-time
          description: The end of its embargo.
        subject:
          type:
            - string
            - "null"
          description: Of its mail.
      required:
        - destination_id
        - destination_name
        - outcome
        - matched_by
        - not_matched_by
        - reason
        - missing_fields
        - other_requirements
        - cancelled
        - remote_name
        - changes
        - width
        - height
        - next_attempt_at
        - subject
    Reason:
      type: object
      properties:
        path:
          type: string
        description:
          type: string
      required:
        - path
        - description
    PreviewRequest:
      type: object
      properties:
        job_id:
          type: string
          description: Tries the picture of this job, with its edits.
        metadata:
          type: object
          additionalProperties:
            anyOf:
              - type: string
              - type: number
              - type: array
                items:
                  anyOf:
                    - type: string
                    - type: number
              - type: "null"
          description: Or tries these fields, without a picture.
        picture:
          type: string
          description: Or tries this JPEG, in base64. Its start is enough, if that reaches the image data.
        fields:
          type: object
          additionalProperties:
            anyOf:
              - type: string
                maxLength: 100000
              - type: number
              - type: array
                items:
                  anyOf:
                    - type: string
                      maxLength: 100000
                    - type: number
                maxItems: 1000
              - type: "null"
          description: A draft edit, to try on top.
        filename:
          type: string
        rules:
          type: object
          properties:
            version:
              type: number
              enum:
                - 1
                - 2
              description: In version 2, variables also take Photo Mechanic's forms.
            arrival_transforms:
              type: array
              items:
                $ref: "#/components/schemas/Transform"
              description: Run in order on every picture, before it is routed.
            rules:
              type: array
              items:
                $ref: "#/components/schemas/Rule"
            destination_transforms:
              type: object
              additionalProperties:
                type: array
                items:
                  $ref: "#/components/schemas/Transform"
              description: "By destination id: the rewrites of its copy, run in order."
          required:
            - rules
          additionalProperties: false
          description: A draft, to try in place of the bundle's rules.
          example:
            version: 1
            rules:
              - type: distribute_all
                destination_ids:
                  - 1
        review:
          anyOf:
            - type: string
              enum:
                - all
            - type: object
              properties:
                field:
                  type: string
                  minLength: 1
                  description: A field name, or a tag address such as `iim:2:25` or `xmp:photoshop:Source`.
                  example: persons_shown
                operator:
                  type: string
                  enum:
                    - contains
                    - not_contains
                    - equals
                    - not_equals
                    - starts_with
                    - ends_with
                    - regex
                    - exists
                    - not_exists
                    - in
                    - gte
                    - lte
                    - max_length
                value:
                  anyOf:
                    - type: string
                    - type: number
                    - type: array
                      items:
                        anyOf:
                          - type: string
                          - type: number
                    - type: "null"
                  description: Text; a pattern for `regex`; a list for `in`; a number or date for `gte` and `lte`; a
                    number for `max_length`. `exists` and `not_exists` need none.
                  example: Femke Kok
                ignore_case:
                  type: boolean
                  description: Lets `KOK` match `Kok`.
                ignore_accents:
                  type: boolean
                  description: Lets `Muller` match `Müller`.
              required:
                - field
                - operator
              additionalProperties: false
            - type: object
              properties:
                all:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when every one of these conditions does.
              required:
                - all
              additionalProperties: false
            - type: object
              properties:
                any:
                  type: array
                  items:
                    $ref: "#/components/schemas/Condition"
                  minItems: 1
                  description: Holds when at least one of these conditions does.
              required:
                - any
              additionalProperties: false
            - type: "null"
          description: A draft, to try in place of the bundle's.
      additionalProperties: false
      example:
        metadata:
          persons_shown:
            - Athlete One
          caption: The final
    Delivery:
      type: object
      properties:
        job_id:
          type: string
        picture_id:
          type: string
        filename:
          type: string
        remote_path:
          type:
            - string
            - "null"
        bundle_id:
          type: integer
        destination_id:
          type: integer
        destination_name:
          type: string
        recipient_id:
          type:
            - integer
            - "null"
        uploader:
          type: string
        caption:
          type:
            - string
            - "null"
        delivered_at:
          type: string
          format: date-time
          description: Of the first arrival. The rest is of the last.
        withdrawn:
          type: boolean
      required:
        - job_id
        - picture_id
        - filename
        - remote_path
        - bundle_id
        - destination_id
        - destination_name
        - recipient_id
        - uploader
        - caption
        - delivered_at
        - withdrawn
    DeliveryTotals:
      type: object
      properties:
        count:
          type: integer
        withdrawn:
          type: integer
          description: Those of them that were withdrawn.
        destinations:
          type: array
          items:
            $ref: "#/components/schemas/DestinationTotal"
      required:
        - count
        - withdrawn
        - destinations
    DestinationTotal:
      type: object
      properties:
        bundle_id:
          type: integer
        destination_id:
          type: integer
        destination_name:
          type: string
        recipient_id:
          type:
            - integer
            - "null"
        count:
          type: integer
        withdrawn:
          type: integer
          description: Those of them that were withdrawn.
      required:
        - bundle_id
        - destination_id
        - destination_name
        - recipient_id
        - count
        - withdrawn
    AlertChannel:
      type: object
      properties:
        id:
          type: integer
        type:
          type: string
          enum:
            - ntfy
            - slack
            - mail
            - webhook
        url:
          type:
            - string
            - "null"
          maxLength: 2000
          description: For all types but `mail`. Stored sealed; it reads back as its host alone.
        to:
          type:
            - string
            - "null"
        secret:
          type: string
          description: Only in the answer that made it. Copy it now.
        bundle_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: All that you may read, unless given.
        causes:
          type: array
          items:
            type: string
            enum:
              - destination_down
              - login_refused
              - delivery_failed
              - picture_held
              - upload_refused
              - recovered
              - disk_low
              - picture_delivered
          minItems: 1
          maxItems: 100
          description: All but `picture_delivered`, unless given. That is for webhooks, and `disk_low` for
            admins.
        has_secret:
          type: boolean
        last_sent_at:
          type:
            - string
            - "null"
          format: date-time
        last_error:
          type:
            - string
            - "null"
          description: Why the last alert could not be sent.
        created_at:
          type: string
          format: date-time
        updated_at:
          type: string
          format: date-time
      required:
        - id
        - type
        - url
        - to
        - bundle_id
        - causes
        - has_secret
        - last_sent_at
        - last_error
        - created_at
        - updated_at
    NewAlertChannel:
      type: object
      properties:
        type:
          type: string
          enum:
            - ntfy
            - slack
            - mail
            - webhook
        url:
          type:
            - string
            - "null"
          maxLength: 2000
          description: For all types but `mail`. Stored sealed; it reads back as its host alone.
        to:
          type:
            - string
            - "null"
          maxLength: 2000
          description: "For `mail`: addresses, separated by commas."
        secret:
          type:
            - string
            - "null"
          maxLength: 1000
          description: A webhook's `whsec_` secret, which is made if none is given, or ntfy's access token.
            Stored sealed.
        bundle_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: All that you may read, unless given.
        causes:
          type: array
          items:
            type: string
            enum:
              - destination_down
              - login_refused
              - delivery_failed
              - picture_held
              - upload_refused
              - recovered
              - disk_low
              - picture_delivered
          minItems: 1
          maxItems: 100
          description: All but `picture_delivered`, unless given. That is for webhooks, and `disk_low` for
            admins.
      required:
        - type
      additionalProperties: false
      example:
        type: ntfy
        url: https://ntfy.example.com/your-topic
    AlertChannelChanges:
      type: object
      properties:
        type:
          type: string
          enum:
            - ntfy
            - slack
            - mail
            - webhook
        url:
          type:
            - string
            - "null"
          maxLength: 2000
          description: For all types but `mail`. Stored sealed; it reads back as its host alone.
        to:
          type:
            - string
            - "null"
          maxLength: 2000
          description: "For `mail`: addresses, separated by commas."
        secret:
          type:
            - string
            - "null"
          maxLength: 1000
          description: A webhook's `whsec_` secret, which is made if none is given, or ntfy's access token.
            Stored sealed.
        bundle_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: All that you may read, unless given.
        causes:
          type: array
          items:
            type: string
            enum:
              - destination_down
              - login_refused
              - delivery_failed
              - picture_held
              - upload_refused
              - recovered
              - disk_low
              - picture_delivered
          minItems: 1
          maxItems: 100
          description: All but `picture_delivered`, unless given. That is for webhooks, and `disk_low` for
            admins.
      additionalProperties: false
      example:
        causes:
          - destination_down
          - recovered
    AlertChannelTest:
      type: object
      properties:
        success:
          type: boolean
        message:
          type: string
      required:
        - success
        - message
    Summary:
      type: object
      properties:
        pictures:
          type: integer
          description: All of them. Everywhere here, a picture counts once, by its current job.
        last_upload_at:
          type:
            - string
            - "null"
          format: date-time
        not_delivered:
          type: object
          properties:
            trouble:
              type: string
              description: As a filter of jobs, it lists exactly these pictures.
            count:
              type: integer
          required:
            - trouble
            - count
          description: Failed, held, unrouted or nearly matched somewhere, and not dismissed.
        under_way:
          $ref: "#/components/schemas/PictureCount"
        in_review:
          $ref: "#/components/schemas/PictureCount"
        scheduled:
          type: object
          properties:
            trouble:
              type: string
              description: As a filter of jobs, it lists exactly these pictures.
            count:
              type: integer
          required:
            - trouble
            - count
          description: Waiting for an embargo somewhere.
        problems:
          type: array
          items:
            $ref: "#/components/schemas/SummaryProblem"
          description: The most urgent first, outages before all others. At most 100.
        refused_uploads:
          type: integer
          description: Those that `/api/uploads?unresolved=true` lists.
        last_refusals:
          type: array
          items:
            $ref: "#/components/schemas/Upload"
          description: The newest three of those.
      required:
        - pictures
        - last_upload_at
        - not_delivered
        - under_way
        - in_review
        - scheduled
        - problems
        - refused_uploads
        - last_refusals
    PictureCount:
      type: object
      properties:
        trouble:
          type: string
          description: As a filter of jobs, it lists exactly these pictures.
        count:
          type: integer
      required:
        - trouble
        - count
    SummaryProblem:
      type: object
      properties:
        trouble:
          type: string
          description: As a filter of jobs, it lists exactly these pictures.
        count:
          type: integer
        kind:
          type: string
          enum:
            - outage
            - failed
            - held
            - unrouted
            - near_miss
            - retrying
            - paused
        bundle_id:
          type: integer
        destination_id:
          type:
            - integer
            - "null"
        destination_name:
          type:
            - string
            - "null"
        recipient_id:
          type:
            - integer
            - "null"
          description: Problems with the same one are of one agency.
        cause:
          type:
            - string
            - "null"
          enum:
            - rewrite_failed
            - size_too_small
            - undecodable
            - too_large
            - gallery_expired
            - unconfirmed
            - charset
            - old_algorithms
            - active_only
            - no_room
            - busy
            - address_not_allowed
            - identity
            - name_lookup
            - unreachable
            - no_answer
            - connection_lost
            - tls
            - login_postponed
            - login_refused
            - folder
            - data_channel
            - file_refused
            - other
            - requirements
            - unreadable
            - codes
            - by_user
            - withdrawn
            - replaced
            - no_rule
            - destination_deleted
            - null
        error:
          type:
            - string
            - "null"
          description: The newest picture's, or for an outage the last attempt's.
        missing_fields:
          type: array
          items:
            type: string
        other_requirements:
          type: array
          items:
            type: string
        since:
          type:
            - string
            - "null"
          format: date-time
          description: When an outage began.
      required:
        - trouble
        - count
        - kind
        - bundle_id
        - destination_id
        - destination_name
        - recipient_id
        - cause
        - error
        - missing_fields
        - other_requirements
        - since
    Upload:
      type: object
      properties:
        id:
          type: string
        status:
          type: string
          enum:
            - accepted
            - ignored
            - refused
        reason:
          type:
            - string
            - "null"
          description: Why it made no job.
        cause:
          type:
            - string
            - "null"
          enum:
            - wrong_password
            - wrong_name
            - login_refused
            - cut
            - other
            - null
          description: For a refusal, a stable code. More may be added.
        filename:
          type:
            - string
            - "null"
          description: Null for a refused login or command.
        path:
          type:
            - string
            - "null"
          description: Where the client put it.
        size:
          type: integer
          description: The bytes that arrived.
        user_id:
          type: integer
        uploader:
          type:
            - string
            - "null"
          description: The user's name; null once they are deleted.
        bundle_id:
          type:
            - integer
            - "null"
        job_id:
          type:
            - string
            - "null"
        has_file:
          type: boolean
          description: It made no job, and can be downloaded at `/api/uploads/{id}/file`.
        created_at:
          type: string
          format: date-time
      required:
        - id
        - status
        - reason
        - cause
        - filename
        - path
        - size
        - user_id
        - uploader
        - bundle_id
        - job_id
        - has_file
        - created_at
    Dismissed:
      type: object
      properties:
        dismissed:
          type: integer
      required:
        - dismissed
    Dismissal:
      type: object
      properties:
        trouble:
          type: string
          minLength: 1
          maxLength: 200
          description: A problem's `trouble`, or `refused_uploads`.
      required:
        - trouble
      additionalProperties: false
      example:
        trouble: refused_uploads
    Photographer:
      type: object
      properties:
        id:
          type: integer
        username:
          type: string
      required:
        - id
        - username
    Server:
      type: object
      properties:
        version:
          type: string
        ftp_host:
          type:
            - string
            - "null"
          description: Null where it is the host that this request went to.
        network_addresses:
          type: array
          items:
            type: string
          description: The machine's own, where it listens on all and has no `ftp_host`.
        ftp_port:
          type: integer
        ftp_passive_ports:
          type: string
        ftp_requires_tls:
          type: boolean
        local_only:
          type: boolean
          description: It listens on loopback, so no camera can reach it.
        sends_mail:
          type: boolean
          description: A mail server is set up.
        max_upload_bytes:
          type: number
      required:
        - version
        - ftp_host
        - network_addresses
        - ftp_port
        - ftp_passive_ports
        - ftp_requires_tls
        - local_only
        - sends_mail
        - max_upload_bytes
    CreatedUser:
      type: object
      properties:
        id:
          type: integer
        username:
          type: string
        is_admin:
          type: boolean
        ftp_username:
          type: string
        default_bundle_id:
          type:
            - integer
            - "null"
        ftp_password:
          type: string
          description: Only when it was generated.
      required:
        - id
        - username
        - is_admin
        - ftp_username
        - default_bundle_id
    NewUser:
      type: object
      properties:
        username:
          type: string
          minLength: 1
          maxLength: 100
        password:
          type: string
          minLength: 1
          maxLength: 1024
          description: The desk password, also for the API. Never returned.
        is_admin:
          type: boolean
        ftp_username:
          type: string
          minLength: 1
          maxLength: 100
          description: The user name with `_ftp` after it, unless given.
        ftp_password:
          type: string
          minLength: 1
          maxLength: 1024
          description: Generated, and returned once, unless given.
        default_bundle_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: Takes pictures uploaded outside any bundle folder.
      required:
        - username
        - password
      additionalProperties: false
      example:
        username: pitchside
        password: a-long-password
    UserChanges:
      type: object
      properties:
        username:
          type: string
          minLength: 1
          maxLength: 100
        password:
          type: string
          minLength: 1
          maxLength: 1024
          description: The desk password, also for the API. Never returned.
        is_admin:
          type: boolean
        ftp_username:
          type: string
          minLength: 1
          maxLength: 100
          description: The user name with `_ftp` after it, unless given.
        ftp_password:
          type: string
          minLength: 1
          maxLength: 1024
          description: Generated, and returned once, unless given.
        default_bundle_id:
          type:
            - integer
            - "null"
          minimum: 1
          maximum: 2147483647
          description: Takes pictures uploaded outside any bundle folder.
      additionalProperties: false
      example:
        ftp_password: a-new-ftp-password
  parameters: {}
paths:
  /api/auth/login:
    post:
      operationId: login
      summary: Get an access token
      description: Paste `access_token` under **Authorize**. It lasts 30 minutes. A browser also gets a
        session cookie.
      tags:
        - Authentication
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Login"
          application/x-www-form-urlencoded:
            schema:
              $ref: "#/components/schemas/Login"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Token"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/auth/refresh:
    post:
      operationId: refresh
      summary: Get a new access token
      description: Takes the session cookie that login set, and renews the session.
      tags:
        - Authentication
      security: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Token"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/auth/logout:
    post:
      operationId: logout
      summary: End a session and its access tokens
      description: Takes the session cookie or an access token.
      tags:
        - Authentication
      security: []
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/auth/me:
    get:
      operationId: me
      summary: The user who is logged in
      tags:
        - Authentication
      security:
        - bearer: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/User"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles:
    get:
      operationId: bundles
      summary: List bundles
      tags:
        - Bundles
      security:
        - bearer: []
      parameters:
        - schema:
            type: boolean
            description: Both kinds unless given.
          required: false
          description: Both kinds unless given.
          name: archived
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Bundle"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      operationId: createBundle
      summary: Create a bundle
      tags:
        - Bundles
      security:
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewBundle"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Bundle"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}:
    get:
      operationId: bundle
      summary: Get a bundle and its rules
      tags:
        - Bundles
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Bundle"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: updateBundle
      summary: Update a bundle or its rules
      description: Changes only the keys given. A rules document goes under `rules`, or is the whole body.
      tags:
        - Bundles
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/BundleChanges"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Bundle"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteBundle
      summary: Delete a bundle
      description: Deletes its destinations too, and cancels their waiting deliveries. Jobs stay.
      tags:
        - Bundles
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}/copy:
    post:
      operationId: copyBundle
      summary: Copy a bundle
      description: With its settings, people, codes and rules, and destinations of its own on the same
        recipients.
      tags:
        - Bundles
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/BundleCopy"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Bundle"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/edit:
    post:
      operationId: editJob
      summary: Change its fields
      description: Makes a new job with the same original and all edits so far, which is routed anew. 409
        if the job is not current, or is withdrawn.
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Edit"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/release:
    post:
      operationId: releaseJob
      summary: Take it out of review, and send it
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "202":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/memo:
    get:
      operationId: jobMemo
      summary: Download the picture's voice memo
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: The file
          content:
            audio/wav:
              schema:
                type: string
                format: binary
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}/codes:
    get:
      operationId: codeFiles
      summary: List a bundle's code files
      description: In the order in which they were saved. Where two have a code, the later wins.
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/CodeFile"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}/codes/{name}:
    get:
      operationId: codeFile
      summary: Get a code file, with its codes
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
        - schema:
            type: string
          required: true
          name: name
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/CodeFileContent"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: saveCodeFile
      summary: Save a code replacement file
      description: "The body is the file: on each row a code and its replacements, separated by tabs."
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
        - schema:
            type: string
          required: true
          name: name
          in: path
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/CodeFile"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteCodeFile
      summary: Delete a code file
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
        - schema:
            type: string
          required: true
          name: name
          in: path
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}/template:
    post:
      operationId: readTemplate
      summary: Turn a Photo Mechanic or Bridge template into arrival transforms
      description: The body is the `.xmp` file. Nothing is saved.
      tags:
        - Captions
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema:
              type: string
              format: binary
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Template"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/destinations:
    get:
      operationId: destinations
      summary: List destinations
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Destination"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      operationId: createDestination
      summary: Create a destination
      tags:
        - Destinations
      security:
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewDestination"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Destination"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/destinations/{id}:
    get:
      operationId: destination
      summary: Get a destination
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Destination"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: updateDestination
      summary: Update a destination
      description: Changes only the keys given, so the password stays unless one is sent.
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/DestinationChanges"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Destination"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteDestination
      summary: Delete a destination
      description: Takes it out of its bundle's rules, and cancels its waiting deliveries.
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/destinations/{id}/test:
    post:
      operationId: testDestination
      summary: Test a destination
      description: Connects and logs in. The message names the step that failed. It leaves no file.
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DestinationTest"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/destinations/{id}/link:
    post:
      operationId: renewGalleryLink
      summary: Make a gallery's link anew
      description: The old one ends at once.
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Destination"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/rclone/remotes:
    get:
      operationId: rcloneRemotes
      summary: List the remotes of the operator's rclone config
      description: For admins. Where rclone is not set up, a 422 says what to do.
      tags:
        - Destinations
      security:
        - bearer: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/RcloneRemote"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/destinations/{id}/retry:
    post:
      operationId: retryDestination
      summary: Retry a destination
      description: Sends all of its failed deliveries again, and wakes the waiting ones.
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "202":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DestinationRetry"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/destinations/{id}/health:
    get:
      operationId: destinationHealth
      summary: A destination's backlog, last error and last hour
      tags:
        - Destinations
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DestinationHealth"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/recipients:
    get:
      operationId: recipients
      summary: List recipients
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Recipient"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      operationId: createRecipient
      summary: Create a recipient
      description: An agency or client with its login, for any number of destinations.
      tags:
        - Recipients
      security:
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewRecipient"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Recipient"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/recipients/{id}:
    get:
      operationId: recipient
      summary: Get a recipient
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Recipient"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: updateRecipient
      summary: Update a recipient
      description: Changes only the keys given, for all of its destinations.
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/RecipientChanges"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Recipient"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteRecipient
      summary: Delete a recipient
      description: Gives 409 while a destination uses it.
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/recipients/{id}/test:
    post:
      operationId: testRecipient
      summary: Test a recipient
      description: Connects and logs in. The message names the step that failed.
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DestinationTest"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/recipients/{id}/retry:
    post:
      operationId: retryRecipient
      summary: Retry a recipient
      description: Sends all that failed at its destinations again, and wakes what is waiting.
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "202":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DestinationRetry"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/recipients/{id}/health:
    get:
      operationId: recipientHealth
      summary: A recipient's backlog, last error and last hour
      tags:
        - Recipients
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DestinationHealth"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs:
    get:
      operationId: jobs
      summary: List jobs, newest first
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
            enum:
              - pending
              - processing
              - completed
              - partial
              - failed
              - held
              - cancelled
              - unrouted
              - review
          required: false
          name: status
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: destination_id
          in: query
        - schema:
            type: string
            enum:
              - waiting
              - failed
              - held
              - scheduled
            description: Only jobs in this state at `destination_id`, or else anywhere.
          required: false
          description: Only jobs in this state at `destination_id`, or else anywhere.
          name: delivery
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
            description: Who uploaded it.
          required: false
          description: Who uploaded it.
          name: user_id
          in: query
        - schema:
            type: string
            minLength: 1
            maxLength: 100
          required: false
          name: picture_id
          in: query
        - schema:
            type: boolean
            description: True gives only each picture's current job.
          required: false
          description: True gives only each picture's current job.
          name: latest
          in: query
        - schema:
            type: string
            minLength: 1
            maxLength: 200
            description: "A `trouble` of the summary: exactly the pictures that it counts."
          required: false
          description: "A `trouble` of the summary: exactly the pictures that it counts."
          name: trouble
          in: query
        - schema:
            type: string
            description: Created at or after this ISO 8601 time; UTC unless it has an offset.
          required: false
          description: Created at or after this ISO 8601 time; UTC unless it has an offset.
          name: since
          in: query
        - schema:
            type: string
            description: Created at or before this time.
          required: false
          description: Created at or before this time.
          name: until
          in: query
        - schema:
            type: string
            maxLength: 200
            description: Words, in any order, from the file name, caption, headline, event, keywords and people.
              Case and accents do not count.
          required: false
          description: Words, in any order, from the file name, caption, headline, event, keywords and people.
            Case and accents do not count.
          name: q
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}:
    get:
      operationId: job
      summary: Get a job and its distributions
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/retry:
    post:
      operationId: retryJob
      summary: Retry a job
      description: Routes it again under today's rules and credentials, and sends it wherever it has not
        arrived. A replaced version or a withdrawn picture is sent nowhere.
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Retry"
      responses:
        "202":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/cancel:
    post:
      operationId: cancelJob
      summary: Stop what has not been sent
      description: Waiting, held and failed deliveries alike, also those of earlier uploads of the same file.
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Cancel"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/send:
    post:
      operationId: sendJob
      summary: Send it to exactly these destinations
      description: Chosen by a rule or not, and again if they have it. 409 if the job is not current, or
        is withdrawn.
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Send"
      responses:
        "202":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/withdraw:
    post:
      operationId: withdrawJob
      summary: Withdraw its picture
      description: Cancels every version, bars the image in the bundle under any name, and says who has it.
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      requestBody:
        required: false
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Withdraw"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/WithdrawalResult"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/restore:
    post:
      operationId: restoreJob
      summary: Lift a withdrawal
      description: It sends nothing by itself.
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/picture:
    get:
      operationId: jobPicture
      summary: "Its picture: the versions, and what each destination has or why not"
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Picture"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/events:
    get:
      operationId: jobEvents
      summary: A job's history
      description: Oldest first, with the rule that chose each destination and each field's before and after.
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/JobEvent"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/original:
    get:
      operationId: jobOriginal
      summary: Download the picture as it was uploaded
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: The file
          content:
            image/jpeg:
              schema:
                type: string
                format: binary
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/thumbnail:
    get:
      operationId: jobThumbnail
      summary: A small, upright JPEG of the picture
      tags:
        - Jobs
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
        - schema:
            type: string
            enum:
              - large
              - small
            description: At most 800 px, or 240 px. `large` unless given.
          required: false
          description: At most 800 px, or 240 px. `large` unless given.
          name: size
          in: query
      responses:
        "200":
          description: The file
          content:
            image/jpeg:
              schema:
                type: string
                format: binary
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/fields:
    get:
      operationId: fields
      summary: Every field that rules can name
      tags:
        - Metadata and preview
      security:
        - bearer: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Field"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/jobs/{id}/metadata:
    get:
      operationId: jobMetadata
      summary: Every tag of a job's original, with compliance findings
      tags:
        - Metadata and preview
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Inspection"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}/preview:
    post:
      operationId: previewBundle
      summary: Try the rules without sending anything
      description: Says where a picture would go, why, why not, and what would change. The body is a JPEG,
        or JSON.
      tags:
        - Metadata and preview
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
        - schema:
            type: string
            description: The name of a JPEG body.
          required: false
          description: The name of a JPEG body.
          name: filename
          in: query
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/PreviewRequest"
          image/jpeg:
            schema:
              type: string
              format: binary
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Preview"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/deliveries:
    get:
      operationId: deliveries
      summary: List what has arrived
      description: "Newest first: one row for each picture and destination, however often it was sent."
      tags:
        - Deliveries
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: destination_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: recipient_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
            description: Who uploaded it.
          required: false
          description: Who uploaded it.
          name: user_id
          in: query
        - schema:
            type: string
            description: First arrived at or after this ISO 8601 time; UTC unless it has an offset.
          required: false
          description: First arrived at or after this ISO 8601 time; UTC unless it has an offset.
          name: since
          in: query
        - schema:
            type: string
            description: First arrived at or before this time.
          required: false
          description: First arrived at or before this time.
          name: until
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Delivery"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/deliveries/totals:
    get:
      operationId: deliveryTotals
      summary: Count what has arrived
      tags:
        - Deliveries
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: destination_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: recipient_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
            description: Who uploaded it.
          required: false
          description: Who uploaded it.
          name: user_id
          in: query
        - schema:
            type: string
            description: First arrived at or after this ISO 8601 time; UTC unless it has an offset.
          required: false
          description: First arrived at or after this ISO 8601 time; UTC unless it has an offset.
          name: since
          in: query
        - schema:
            type: string
            description: First arrived at or before this time.
          required: false
          description: First arrived at or before this time.
          name: until
          in: query
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/DeliveryTotals"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/deliveries.csv:
    get:
      operationId: deliveriesCsv
      summary: Download all that has arrived, for a spreadsheet
      tags:
        - Deliveries
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: destination_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: recipient_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
            description: Who uploaded it.
          required: false
          description: Who uploaded it.
          name: user_id
          in: query
        - schema:
            type: string
            description: First arrived at or after this ISO 8601 time; UTC unless it has an offset.
          required: false
          description: First arrived at or after this ISO 8601 time; UTC unless it has an offset.
          name: since
          in: query
        - schema:
            type: string
            description: First arrived at or before this time.
          required: false
          description: First arrived at or before this time.
          name: until
          in: query
        - schema:
            type: string
            enum:
              - comma
              - semicolon
            description: "`comma` unless given. Excel wants `semicolon` where decimals have a comma."
          required: false
          description: "`comma` unless given. Excel wants `semicolon` where decimals have a comma."
          name: separator
          in: query
      responses:
        "200":
          description: The file
          content:
            text/csv:
              schema:
                type: string
                format: binary
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/alerts:
    get:
      operationId: alerts
      summary: List your alert channels
      tags:
        - Alerts
      security:
        - bearer: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/AlertChannel"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      operationId: createAlert
      summary: Create an alert channel
      tags:
        - Alerts
      security:
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewAlertChannel"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AlertChannel"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/alerts/{id}:
    get:
      operationId: alert
      summary: Get an alert channel
      tags:
        - Alerts
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AlertChannel"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: updateAlert
      summary: Update an alert channel
      description: Changes only the keys given.
      tags:
        - Alerts
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/AlertChannelChanges"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AlertChannel"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteAlert
      summary: Delete an alert channel
      tags:
        - Alerts
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/alerts/{id}/test:
    post:
      operationId: testAlert
      summary: Send a test on an alert channel
      tags:
        - Alerts
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/AlertChannelTest"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/summary:
    get:
      operationId: summary
      summary: Whether all is well, and if not why
      tags:
        - Summary
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Summary"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/summary/dismiss:
    post:
      operationId: dismiss
      summary: Take a problem out of the summary
      description: Its pictures stay as they are, and it comes back if it happens again.
      tags:
        - Summary
      security:
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Dismissal"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Dismissed"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/photographers:
    get:
      operationId: photographers
      summary: The people of your bundles, to filter jobs by
      tags:
        - Summary
      security:
        - bearer: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Photographer"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/uploads:
    get:
      operationId: uploads
      summary: List what came in, newest first
      description: Each file that was accepted, ignored or refused, and each refused FTP login or command,
        with the reason.
      tags:
        - Uploads
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
            enum:
              - accepted
              - ignored
              - refused
          required: false
          name: status
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: bundle_id
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: false
          name: user_id
          in: query
        - schema:
            type: boolean
            description: "True gives the summary's refusals: those of the last day that were neither made good
              nor dismissed."
          required: false
          description: "True gives the summary's refusals: those of the last day that were neither made good
            nor dismissed."
          name: unresolved
          in: query
        - schema:
            type: string
            description: Created at or after this ISO 8601 time; UTC unless it has an offset.
          required: false
          description: Created at or after this ISO 8601 time; UTC unless it has an offset.
          name: since
          in: query
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/Upload"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/uploads/{id}/file:
    get:
      operationId: uploadFile
      summary: Download a file that made no job, such as a RAW
      description: 410 once it is no longer kept.
      tags:
        - Uploads
      security:
        - bearer: []
      parameters:
        - schema:
            type: string
          required: true
          name: id
          in: path
      responses:
        "200":
          description: The file
          content:
            application/octet-stream:
              schema:
                type: string
                format: binary
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/bundles/{id}/uploads:
    post:
      operationId: uploadPicture
      summary: Upload a JPEG
      description: The body is the file itself. Once this has answered, no crash can lose the picture.
      tags:
        - Uploads
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
        - schema:
            type: string
          required: true
          name: filename
          in: query
      requestBody:
        required: true
        content:
          image/jpeg:
            schema:
              type: string
              format: binary
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Job"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/server:
    get:
      operationId: server
      summary: What to type into a camera
      tags:
        - Uploads
      security:
        - bearer: []
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Server"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/users:
    get:
      operationId: users
      summary: List users
      description: Admins see everyone; others see themselves.
      tags:
        - Users
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 1000
            description: 100 unless given.
          required: false
          description: 100 unless given.
          name: limit
          in: query
        - schema:
            type: string
            description: From the `Link` header of the page before.
          required: false
          description: From the `Link` header of the page before.
          name: cursor
          in: query
      responses:
        "200":
          description: One page
          headers:
            Link:
              description: Names the next page as `rel="next"`, if there is one.
              schema:
                type: string
          content:
            application/json:
              schema:
                type: array
                items:
                  $ref: "#/components/schemas/User"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    post:
      operationId: createUser
      summary: Create a user
      tags:
        - Users
      security:
        - bearer: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/NewUser"
      responses:
        "201":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/CreatedUser"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
  /api/users/{id}:
    get:
      operationId: user
      summary: Get a user
      tags:
        - Users
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/User"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    put:
      operationId: updateUser
      summary: Update a user, or reset a password
      description: Changes only the keys given. Users may change their own passwords and default bundle.
      tags:
        - Users
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      requestBody:
        required: true
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/UserChanges"
      responses:
        "200":
          description: Done
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/User"
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
    delete:
      operationId: deleteUser
      summary: Delete a user
      description: Their bundles pass to the admin who deletes them.
      tags:
        - Users
      security:
        - bearer: []
      parameters:
        - schema:
            type: integer
            minimum: 1
            maximum: 2147483647
          required: true
          name: id
          in: path
      responses:
        "204":
          description: Done
        default:
          description: What went wrong
          content:
            application/problem+json:
              schema:
                $ref: "#/components/schemas/Problem"
webhooks: {}
