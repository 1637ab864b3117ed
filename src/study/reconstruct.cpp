#include "study/reconstruct.h"

#include <cmath>
#include <cstddef>
#include <map>
#include <stdexcept>

#include "linalg/dense.h"

namespace mswdro {
namespace {

using Indices = std::vector<Index>;

Matrix gather(const ConstMatrixRef& a, const Indices& rows,
              const Indices& cols) {
  Matrix out(static_cast<Index>(rows.size()), static_cast<Index>(cols.size()));
  double* entry = out.data();
  for (const Index j : cols) {
    for (const Index i : rows) {
      *entry++ = a(i, j);
    }
  }
  return out;
}

void place(const Matrix& block, const Indices& rows, const Indices& cols,
           Matrix& out) {
  const double* entry = block.data();
  for (const Index j : cols) {
    for (const Index i : rows) {
      out(i, j) = *entry++;
    }
  }
}

// One component, for the rows in `group`, which all observe the same nodes.
void reconstruct_component(const Matrix& precision, bool balanced,
                           const ConstMatrixRef& rows, const Indices& group,
                           const Indices& seen, const Indices& hidden,
                           Matrix& out) {
  const Matrix x = gather(rows, group, seen);
  Matrix weights = -gather(precision, seen, seen);
  Matrix product;
  if (!hidden.empty()) {
    Matrix inverse = gather(precision, hidden, hidden);
    if (!cholesky(inverse)) {
      throw std::runtime_error(
          "The edge weights differ too widely to fill in the missing nodes.");
    }
    invert_cholesky(inverse, product);
    // The harmonic extension x_h = -L_hh^-1 L_hs x_s.
    const Matrix links = -gather(precision, seen, hidden);
    Matrix extension;
    multiply(links, kPlain, inverse, kPlain, extension);
    multiply(x, kPlain, extension, kPlain, product);
    place(product, group, hidden, out);
    // Kron reduction. Through filled values, a node would predict itself.
    multiply_add(extension, kPlain, links, kTransposed, weights);
  }
  if (seen.size() > 1) {
    const Vector own = -weights.diagonal();
    weights.diagonal().setZero();
    for (Index j = 0; j < weights.cols(); ++j) {
      // A Laplacian's degree is the sum, in which nothing cancels.
      weights.col(j) /= balanced ? weights.col(j).sum() : own(j);
    }
    multiply(x, kPlain, weights, kPlain, product);
    place(product, group, seen, out);
  }
}

// The rows that have each pattern of missing nodes.
std::map<std::vector<bool>, Indices> group_rows(const ConstMatrixRef& rows) {
  std::map<std::vector<bool>, Indices> groups;
  std::vector<bool> missing(static_cast<std::size_t>(rows.cols()));
  for (Index i = 0; i < rows.rows(); ++i) {
    for (Index j = 0; j < rows.cols(); ++j) {
      missing[static_cast<std::size_t>(j)] = std::isnan(rows(i, j));
    }
    groups[missing].push_back(i);
  }
  return groups;
}

}  // namespace

Matrix reconstruct(const Matrix& precision, bool balanced,
                   const std::vector<int>& component,
                   const ConstMatrixRef& rows, Runtime& runtime) {
  Matrix out = Matrix::Zero(rows.rows(), rows.cols());
  const auto groups = group_rows(rows);
  runtime.begin("Reconstructing", static_cast<Index>(groups.size()));
  for (const auto& [missing, group] : groups) {
    std::map<int, Indices> seen;
    std::map<int, Indices> hidden;
    for (std::size_t j = 0; j < missing.size(); ++j) {
      (missing[j] ? hidden : seen)[component[j]].push_back(
          static_cast<Index>(j));
    }
    for (const auto& [part, nodes] : seen) {
      reconstruct_component(precision, balanced, rows, group, nodes,
                            hidden[part], out);
    }
    runtime.advance();
    runtime.checkpoint();
  }
  return out;
}

}  // namespace mswdro
