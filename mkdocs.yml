site_name: graphparse
site_description: Fast deep dependency graphs, with no grammar
strict: true
use_directory_urls: false  # so that the site also opens from the disk
hooks: [tools/site.py]
watch: [README.md]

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
  - guide.md
  - Tasks:
      - extracting.md
      - derivations.md
      - other-tools.md
      - pictures.md
      - interop.md
      - scaling.md
      - neural.md
      - from-trees.md
      - evaluation.md
      - ablation.md
      - decoder.md
  - Reference:
      - commands.md
      - api.md
      - formats.md
      - documents.md
      - ccg.md
  - Results:
      - results.md
      - speed.md
      - comparison.md
      - model-card.md
  - Contributing:
      - architecture.md
      - development.md
