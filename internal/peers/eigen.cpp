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

namespace {
constexpr int both = Eigen::Lower | Eigen::Upper;
template <class Order> using Incomplete = Eigen::IncompleteCholesky<double, Eigen::Lower, Order>;
template <class Preconditioner> using CG = Eigen::ConjugateGradient<Sparse, both, Preconditioner>;

// solve returns the iterations, or -1 if they did not reach the tolerance.
template <class Solver, class Matrix> int solve(const Matrix &a, double *x, const double *b, double tol, int limit) {
	Solver solver;
	solver.setTolerance(tol).setMaxIterations(limit).compute(a);
	Vector::Map(x, a.cols()) = solver.solve(Vector::Map(b, a.rows()));
	return solver.info() == Eigen::Success ? solver.iterations() : -1;
}

int solveDirectly(const Sparse &a, double *x, const double *b) {
	Eigen::SimplicialLDLT<Sparse> solver(a);
	if (solver.info() != Eigen::Success) return -1;
	Vector::Map(x, a.cols()) = solver.solve(Vector::Map(b, a.rows()));
	return 0;
}
}

extern "C" int eigen_solve(void *normal, int method, double *x, const double *b, double tol, int limit) {
	const Sparse &a = static_cast<Normal *>(normal)->a;
	switch (method) {
	case 0:
		return solve<CG<Eigen::IdentityPreconditioner>>(a, x, b, tol, limit);
	case 1:
		return solve<CG<Eigen::DiagonalPreconditioner<double>>>(a, x, b, tol, limit);
	case 2:
		return solve<CG<Incomplete<Eigen::NaturalOrdering<int>>>>(a, x, b, tol, limit);
	case 3:
		return solve<CG<Incomplete<Eigen::AMDOrdering<int>>>>(a, x, b, tol, limit);
	case 4:
		return solveDirectly(a, x, b);
	case 5:
		return solve<Eigen::LeastSquaresConjugateGradient<Sparse>>(a, x, b, tol, limit);
	}
	return solve<Eigen::LeastSquaresConjugateGradient<Sparse, Eigen::IdentityPreconditioner>>(a, x, b, tol, limit);
}
