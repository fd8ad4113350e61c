! tests/models/lorenz-plane.ron for AUTO, with its Jacobian. works/curves.py fills in the constants.
!
! AUTO has no scaling of its own, so each variable is divided by its size, and rho and sigma by their ranges.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  ! CONSTANTS
  integer ndim, icp(*), ijac, j
  double precision u(3), par(*), f(3), dfdu(3, 3), dfdp(3, *)
  double precision x, y, z, rho, sigma

  x = sizes(1)*u(1)
  y = sizes(2)*u(2)
  z = sizes(3)*u(3)
  rho = spans(1)*par(1)
  sigma = spans(2)*par(2)
  f = [sigma*(y - x), rho*x - y - x*z, x*y - beta*z]*(1/sizes)
  if (ijac == 0) return

  dfdu(1, :) = [-sigma, sigma, 0d0]
  dfdu(2, :) = [rho - z, -1d0, -x]
  dfdu(3, :) = [y, x, -beta]
  do j = 1, 3
    dfdu(:, j) = dfdu(:, j)*sizes(j)*(1/sizes)
  end do
  if (ijac == 1) return

  dfdp(:, 1) = [0d0, spans(1)*x/sizes(2), 0d0]
  dfdp(:, 2) = [spans(2)*(y - x)/sizes(1), 0d0, 0d0]
end
