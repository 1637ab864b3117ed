# Build with tools/site.R.
destination: build/site

template:
  bootstrap: 5

# The search needs scripts from other hosts: see pkgdown/templates/head.html.
navbar:
  structure:
    left: [intro, reference, articles, glossary, news]
    right: []
  components:
    glossary:
      text: Glossary
      href: reference/mswdro_glossary.html

home:
  sidebar:
    structure: [license, community, citation]

articles:
  - title: Using it
    navbar: Using it
    contents: [mswdro, switching, edges, series, fmri]
  - title: The method
    navbar: The method
    contents: [method, unrolled]
  - title: How well it does
    navbar: How well it does
    contents: [benchmarks, synthetic, multisite]

reference:
  - title: The five that matter
    desc: >
      `read_sites()` reads your files, `mswdro()` fits one site's graph,
      `select_edges()` keeps its probable edges, and `plot()` draws it.
      `mswdro_joint()` fits every site at once.
    contents:
      - read_sites
      - mswdro
      - select_edges
      - plot.mswdro_fit
      - mswdro_joint
  - title: Terms and options
    contents:
      - mswdro_glossary
      - mswdro-package
  - title: Preparing sites
    contents:
      - site_subjects
      - center_subjects
      - site_summary
      - mswdro_series
      - read_abide
  - title: Reading a fit
    contents:
      - laplacian
      - lag_effects
      - site_clusters
      - summary.mswdro_fit
      - tidy.mswdro_fit
      - tidy.mswdro_joint
      - mswdro_fit
  - title: Edges and nodes
    contents:
      - edge_intervals
      - edge_differences
      - node_table
  - title: Predicting and fitting again
    contents:
      - predict.mswdro_fit
      - row_weights
      - heldout_loss
      - simulate.mswdro_fit
      - update.mswdro_fit
  - title: More plots
    contents:
      - autoplot.mswdro_joint
      - autoplot.mswdro_intervals
      - autoplot.mswdro_nodes
      - autoplot.mswdro_radius
      - autoplot.mswdro_network
      - autoplot.mswdro_comparison
      - autoplot.mswdro_reconstruction
      - theme_mswdro
  - title: Diagnostics and certificates
    contents:
      - heterogeneity
      - pooling_bias
      - ambiguity_radius
      - worst_case_risk
      - risk_bounds
  - title: The unrolled network
    contents:
      - mswdro_unrolled
      - train_unrolled
      - predict.mswdro_network
  - title: Comparing methods
    contents:
      - compare_methods
      - fit_baseline
      - graph_accuracy
      - study_reconstruction
      - study_significance
      - study_classification
  - title: Simulated sites
    contents:
      - simulate_sites
      - simulate_signed
      - simulate_subjects
  - title: Building blocks
    contents:
      - wdro_precision
      - wdro_laplacian
      - bures_barycenter
      - bures_distance
