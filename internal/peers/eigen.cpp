#include <Eigen/Sparse>

namespace {
using Sparse = Eigen::SparseMatrix<double>;
using Vector = Eigen::VectorXd;

struct Normal {
	Sparse a;
	Vector d, w;
};
}

extern "C" {
void *eigen_new(int rows, int cols, const int *ptr, const int *idx, const double *val, const double *d) {
	return new Normal{Eigen::Map<const Sparse>(rows, cols, ptr[cols], ptr, idx, val), Vector::Map(d, cols), Vector(cols)};
}

void eigen_apply(void *normal, double *y, const double *p) {
	Normal &n = *static_cast<Normal *>(normal);
	n.w.noalias() = n.a.transpose() * Vector::Map(p, n.a.rows());
	n.w.array() *= n.d.array();
	Vector::Map(y, n.a.rows()).noalias() = n.a * n.w;
}

void eigen_free(void *normal) { delete static_cast<Normal *>(normal); }
}
