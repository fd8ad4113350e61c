! The chain of SIR patches for AUTO, with its Jacobian. works/patches.py fills in the constants.
!
! Time is in units of 1/mu. In the model's own unit the determinant, by which AUTO finds branch points,
! underflows to zero at 300 variables.
subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)
  implicit none
  ! CONSTANTS
  integer ndim, icp(*), ijac, k, j, s, i, r
  double precision u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)
  double precision rate, exposure, slope

  do k = 1, n
    s = 3*k - 2
    i = s + 1
    r = s + 2
    rate = span*contact(k)/mu
    exposure = u(i)
    if (k > 1) exposure = exposure + near*u(i - 3)
    if (k < n) exposure = exposure + near*u(i + 3)
    f(s) = 1 - par(1)*rate*u(s)*exposure - u(s)
    f(i) = par(1)*rate*u(s)*exposure - (gamma/mu + 1)*u(i)
    f(r) = gamma/mu*u(i) - u(r)
    if (ijac == 0) cycle

    dfdu(s, s) = -par(1)*rate*exposure - 1
    dfdu(i, s) = par(1)*rate*exposure
    do j = max(k - 1, 1), min(k + 1, n)
      slope = par(1)*rate*u(s)*merge(1d0, near, j == k)
      dfdu(s, 3*j - 1) = -slope
      dfdu(i, 3*j - 1) = slope
    end do
    dfdu(i, i) = dfdu(i, i) - (gamma/mu + 1)
    dfdu(r, i) = gamma/mu
    dfdu(r, r) = -1
    if (ijac == 1) cycle

    dfdp(s, 1) = -rate*u(s)*exposure
    dfdp(i, 1) = rate*u(s)*exposure
  end do
end
