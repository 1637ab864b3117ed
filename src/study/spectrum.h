// Signals in a graph's Fourier basis.
#ifndef MSWDRO_STUDY_SPECTRUM_H_
#define MSWDRO_STUDY_SPECTRUM_H_

#include <vector>

#include "linalg/types.h"

namespace mswdro {

// u' S u for each covariance S (a row) and each eigenvector u of `laplacian`
// (a column, smoothest first). Equal eigenvalues share their energy evenly,
// since their eigenvectors are arbitrary.
Matrix spectral_energy(const Matrix& laplacian,
                       const std::vector<Matrix>& covariances);

}  // namespace mswdro

#endif  // MSWDRO_STUDY_SPECTRUM_H_
