site_name: graphparse
site_description: Fast deep dependency graphs, with no grammar
strict: true
use_directory_urls: false  # so that the site also opens from the disk
hooks: [tools/site.py]
watch: [README.md, CHANGELOG.md]

theme:
  name: material
  font: false  # the pages ask nothing of other sites
  features: [content.code.copy, navigation.footer, navigation.sections, search.highlight, toc.follow]

plugins:
  - search:
      separator: '[\s,:=\[\]()"`/.-]+'  # so that "jobs" finds --jobs, and "parse_many" Parser.parse_many

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      # Anchors as GitHub makes them, so that one link works in both places.
      slugify: !!python/object/apply:pymdownx.slugs.slugify {kwds: {case: lower}}

validation:
  absolute_links: warn
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

nav:
  - Home: index.md
  - Walks:
      - parsing.md
      - training.md
      - extracting.md
  - Reference:
      - commands.md
      - api.md
      - formats.md
      - documents.md
      - interop.md
      - pictures.md
      - derivations.md
      - other-tools.md
      - ccg.md
      - from-trees.md
      - evaluation.md
      - neural.md
      - decoder.md
      - scaling.md
      - glossary.md
  - Results:
      - model-card.md
      - results.md
      - results-facts.md
      - results-ccg.md
      - speed.md
      - ablation.md
      - comparison.md
  - The project:
      - changelog.md
      - architecture.md
      - development.md
