! tests/models/peroxidase.ron for AUTO, with its Jacobian. works/curves.py fills in the constants.
!
! AUTO has no scaling of its own, so each variable is divided by its size, and k7 and k8 by their ranges.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  ! CONSTANTS
  integer ndim, icp(*), ijac, j
  double precision u(4), par(*), f(4), dfdu(4, 4), dfdp(4, *)
  double precision a, b, x, y, by_x, by_y, pairing, d_by_x(4), d_by_y(4)

  a = sizes(1)*u(1)
  b = sizes(2)*u(2)
  x = sizes(3)*u(3)
  y = sizes(4)*u(4)
  by_x = k1*a*b*x
  by_y = k3*a*b*y
  pairing = 2*k2*x**2
  f(1) = -by_x - by_y + spans(1)*par(1) - km7*a
  f(2) = -by_x - by_y + spans(2)*par(2)
  f(3) = by_x - pairing + 2*by_y - k4*x + k6
  f(4) = -by_y + pairing - k5*y
  f = f*(1/sizes)
  if (ijac == 0) return

  d_by_x = k1*[b*x, a*x, a*b, 0d0]
  d_by_y = k3*[b*y, a*y, 0d0, a*b]
  dfdu(1, :) = -d_by_x - d_by_y - [km7, 0d0, 0d0, 0d0]
  dfdu(2, :) = -d_by_x - d_by_y
  dfdu(3, :) = d_by_x + 2*d_by_y - [0d0, 0d0, 4*k2*x + k4, 0d0]
  dfdu(4, :) = -d_by_y + [0d0, 0d0, 4*k2*x, -k5]
  do j = 1, 4
    dfdu(:, j) = dfdu(:, j)*sizes(j)*(1/sizes)
  end do
  if (ijac == 1) return

  dfdp(:, 1) = [spans(1)/sizes(1), 0d0, 0d0, 0d0]
  dfdp(:, 2) = [0d0, spans(2)/sizes(2), 0d0, 0d0]
end
