name: The solver disagrees with rustc
description: regions printed "our solver disagrees", or `regions verify` found a difference.
body:
  - type: markdown
    attributes:
      value: rustc is right, so this is no mistake of yours. The reduced constraints have names and places from your code; remove those that are private.
  - type: textarea
    id: output
    attributes:
      label: What regions printed
      render: text
    validations:
      required: true
  - type: textarea
    id: reduced
    attributes:
      label: The reduced constraints
      description: What `regions reduce INPUT --fn NAME` prints. If that finds no error, give what `regions convert INPUT --fn NAME` prints.
      render: text
    validations:
      required: true
  - type: textarea
    id: source
    attributes:
      label: The function, if you can share it
      render: rust
  - type: input
    id: versions
    attributes:
      label: Versions
      description: What `rustc --version` and `regions --version` print.
    validations:
      required: true
