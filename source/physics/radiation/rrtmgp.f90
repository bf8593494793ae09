! C functions in front of RTE+RRTMGP 1.9, whose own interface is Fortran classes. See rrtmgp.cc.
! Arrays are (column, layer), with the column varying fastest.
module bora_rrtmgp
  use iso_c_binding
  use mo_rte_kind, only: wp, wl
  use mo_rte_config, only: rte_config_checks
  use mo_gas_concentrations, only: ty_gas_concs
  use mo_gas_optics_rrtmgp, only: ty_gas_optics_rrtmgp
  use mo_cloud_optics_rrtmgp, only: ty_cloud_optics_rrtmgp
  use mo_optical_props, only: ty_optical_props_1scl, ty_optical_props_2str
  use mo_source_functions, only: ty_source_func_lw
  use mo_fluxes, only: ty_fluxes_broadband
  use mo_rte_lw, only: rte_lw
  use mo_rte_sw, only: rte_sw
  implicit none
  private

  character(5), parameter :: gas_names(9) = &
    [character(5) :: 'h2o', 'o3', 'co2', 'ch4', 'n2o', 'o2', 'n2', 'cfc11', 'cfc12']
  type(ty_gas_optics_rrtmgp) :: gas_tables(2) ! Longwave, shortwave.
  type(ty_cloud_optics_rrtmgp) :: cloud_tables(2)

  ! C++ reads the files, so that NetCDF's Fortran library is not needed.
  interface
    subroutine bora_table_shape(name, extents) bind(c) ! Fastest first, and padded with ones.
      import
      character(c_char) :: name(*)
      integer(c_int) :: extents(4)
    end subroutine
    subroutine bora_table_numbers(name, values) bind(c)
      import
      character(c_char) :: name(*)
      real(c_double) :: values(*)
    end subroutine
    subroutine bora_table_text(name, values) bind(c)
      import
      character(c_char) :: name(*), values(*)
    end subroutine
    subroutine bora_rrtmgp_complain(message) bind(c)
      import
      character(c_char) :: message(*)
    end subroutine
  end interface

contains
  subroutine check(message)
    character(*), intent(in) :: message
    if (message /= '') call bora_rrtmgp_complain(trim(message) // c_null_char)
  end subroutine

  ! The functions r0 to r4 read an array of reals of that rank.
  function r4(name) result(a)
    character(*), intent(in) :: name
    real(wp), allocatable :: a(:,:,:,:)
    integer(c_int) :: n(4)
    call bora_table_shape(name // c_null_char, n)
    allocate(a(n(1), n(2), n(3), n(4)))
    call bora_table_numbers(name // c_null_char, a)
  end function

  function r3(name) result(a)
    character(*), intent(in) :: name
    real(wp), allocatable :: a(:,:,:)
    a = sum(r4(name), dim=4) ! Drops an extent of one.
  end function

  function r2(name) result(a)
    character(*), intent(in) :: name
    real(wp), allocatable :: a(:,:)
    a = sum(r3(name), dim=3)
  end function

  function r1(name) result(a)
    character(*), intent(in) :: name
    real(wp), allocatable :: a(:)
    a = sum(r2(name), dim=2)
  end function

  real(wp) function r0(name)
    character(*), intent(in) :: name
    r0 = sum(r1(name))
  end function

  function flags(name) result(a)
    character(*), intent(in) :: name
    logical(wl), allocatable :: a(:)
    a = r1(name) /= 0
  end function

  function words(name) result(a)
    character(*), intent(in) :: name
    character(32), allocatable :: a(:)
    integer(c_int) :: n(4)
    call bora_table_shape(name // c_null_char, n)
    allocate(a(n(2)))
    call bora_table_text(name // c_null_char, a)
  end function

  ! Takes the tables from the file that C++ has open: 0, 1 are gases and 2, 3 clouds, each longwave first.
  subroutine bora_rrtmgp_load(which) bind(c)
    integer(c_int), value :: which
    type(ty_gas_concs) :: gases
    real(wp), allocatable :: rayleigh_lower(:,:,:), rayleigh_upper(:,:,:)
    call check(gases%init(gas_names))
    call rte_config_checks(.false._wl) ! rrtmgp.cc keeps all input within the tables.
    select case (which)
    case (0)
      call check(gas_tables(1)%load(gases, words('gas_names'), nint(r3('key_species')), nint(r2('bnd_limits_gpt')), &
        r2('bnd_limits_wavenumber'), r1('press_ref'), r0('press_ref_trop'), r1('temp_ref'), &
        r0('absorption_coefficient_ref_P'), r0('absorption_coefficient_ref_T'), r3('vmr_ref'), &
        r4('kmajor'), r3('kminor_lower'), r3('kminor_upper'), words('gas_minor'), words('identifier_minor'), &
        words('minor_gases_lower'), words('minor_gases_upper'), &
        nint(r2('minor_limits_gpt_lower')), nint(r2('minor_limits_gpt_upper')), &
        flags('minor_scales_with_density_lower'), flags('minor_scales_with_density_upper'), &
        words('scaling_gas_lower'), words('scaling_gas_upper'), &
        flags('scale_by_complement_lower'), flags('scale_by_complement_upper'), &
        nint(r1('kminor_start_lower')), nint(r1('kminor_start_upper')), &
        r2('totplnk'), r4('plank_fraction'), rayleigh_lower, rayleigh_upper, r2('optimal_angle_fit')))
    case (1)
      rayleigh_lower = r3('rayl_lower')
      rayleigh_upper = r3('rayl_upper')
      call check(gas_tables(2)%load(gases, words('gas_names'), nint(r3('key_species')), nint(r2('bnd_limits_gpt')), &
        r2('bnd_limits_wavenumber'), r1('press_ref'), r0('press_ref_trop'), r1('temp_ref'), &
        r0('absorption_coefficient_ref_P'), r0('absorption_coefficient_ref_T'), r3('vmr_ref'), &
        r4('kmajor'), r3('kminor_lower'), r3('kminor_upper'), words('gas_minor'), words('identifier_minor'), &
        words('minor_gases_lower'), words('minor_gases_upper'), &
        nint(r2('minor_limits_gpt_lower')), nint(r2('minor_limits_gpt_upper')), &
        flags('minor_scales_with_density_lower'), flags('minor_scales_with_density_upper'), &
        words('scaling_gas_lower'), words('scaling_gas_upper'), &
        flags('scale_by_complement_lower'), flags('scale_by_complement_upper'), &
        nint(r1('kminor_start_lower')), nint(r1('kminor_start_upper')), &
        r1('solar_source_quiet'), r1('solar_source_facular'), r1('solar_source_sunspot'), &
        r0('tsi_default'), r0('mg_default'), r0('sb_default'), rayleigh_lower, rayleigh_upper))
    case default
      call check(cloud_tables(which - 1)%load(r2('bnd_limits_wavenumber'), r0('radliq_lwr'), r0('radliq_upr'), &
        r0('diamice_lwr'), r0('diamice_upr'), r2('extliq'), r2('ssaliq'), r2('asyliq'), &
        r3('extice'), r3('ssaice'), r3('asyice')))
      call check(cloud_tables(which - 1)%set_ice_roughness(2))
    end select
  end subroutine

  integer(c_int) function bora_rrtmgp_points(which) bind(c)
    integer(c_int), value :: which
    bora_rrtmgp_points = gas_tables(which + 1)%get_ngpt()
  end function

  ! fractions: moles for each mole of dry air, in the order of gas_names.
  subroutine set_gases(fractions, gases)
    real(wp), intent(in) :: fractions(:,:,:)
    type(ty_gas_concs), intent(inout) :: gases
    integer :: i
    call check(gases%init(gas_names))
    do i = 1, size(gas_names)
      call check(gases%set_vmr(trim(gas_names(i)), fractions(:,:,i)))
    end do
  end subroutine

  ! cloud: the paths of liquid and ice in g/m2, the drops' radius and the crystals' diameter in micrometres.
  ! cloudy: nonzero where a g-point meets that cloud. slope: the upward flux's change with the skin's temperature.
  subroutine bora_rrtmgp_longwave(n, m, p, p_face, t, t_face, fractions, cloud, cloudy, skin, up, down, slope) bind(c)
    integer(c_int), value :: n, m
    real(c_double), intent(in) :: p(n,m), p_face(n,m+1), t(n,m), t_face(n,m+1), fractions(n,m,9), cloud(n,m,4), skin(n)
    integer(c_signed_char), intent(in) :: cloudy(n,m,*)
    real(c_double), intent(out), target :: up(n,m+1), down(n,m+1), slope(n,m+1)
    type(ty_gas_concs) :: gases
    type(ty_optical_props_1scl) :: air, drops
    type(ty_source_func_lw) :: sources
    type(ty_fluxes_broadband) :: fluxes
    real(wp) :: emissivity(gas_tables(1)%get_nband(), n)
    integer :: bands(gas_tables(1)%get_ngpt()), g
    call set_gases(fractions, gases)
    call check(air%alloc_1scl(n, m, gas_tables(1)))
    call check(sources%alloc(n, m, gas_tables(1)))
    call check(gas_tables(1)%gas_optics(p, p_face, t, skin, gases, air, sources, tlev=t_face))
    call check(drops%alloc_1scl(n, m, cloud_tables(1)))
    call check(cloud_tables(1)%cloud_optics(cloud(:,:,1), cloud(:,:,2), cloud(:,:,3), cloud(:,:,4), drops))
    bands = gas_tables(1)%get_gpoint_bands()
    do g = 1, size(bands)
      air%tau(:,:,g) = air%tau(:,:,g) + cloudy(:,:,g) * drops%tau(:,:,bands(g))
    end do
    emissivity = 1
    fluxes%flux_up => up
    fluxes%flux_dn => down
    call check(rte_lw(air, sources, emissivity, fluxes, flux_up_Jac=slope))
  end subroutine

  ! For a sun that gives 1 W/m2 across its beam.
  subroutine bora_rrtmgp_shortwave(n, m, p, p_face, t, fractions, cloud, cloudy, cosine, albedo, up, down) bind(c)
    integer(c_int), value :: n, m
    real(c_double), intent(in) :: p(n,m), p_face(n,m+1), t(n,m), fractions(n,m,9), cloud(n,m,4), cosine(n), albedo(n)
    integer(c_signed_char), intent(in) :: cloudy(n,m,*)
    real(c_double), intent(out), target :: up(n,m+1), down(n,m+1)
    type(ty_gas_concs) :: gases
    type(ty_optical_props_2str) :: air, drops
    type(ty_fluxes_broadband) :: fluxes
    real(wp) :: beam(n, gas_tables(2)%get_ngpt()), albedos(gas_tables(2)%get_nband(), n), of_air, of_drops
    integer :: bands(gas_tables(2)%get_ngpt()), g, k, i
    call set_gases(fractions, gases)
    call check(air%alloc_2str(n, m, gas_tables(2)))
    call check(gas_tables(2)%gas_optics(p, p_face, t, gases, air, beam))
    call check(drops%alloc_2str(n, m, cloud_tables(2)))
    call check(cloud_tables(2)%cloud_optics(cloud(:,:,1), cloud(:,:,2), cloud(:,:,3), cloud(:,:,4), drops))
    call check(drops%delta_scale())
    bands = gas_tables(2)%get_gpoint_bands()
    do concurrent (g = 1:size(bands), k = 1:m, i = 1:n, cloudy(i,k,g) /= 0)
      of_air = air%tau(i,k,g) * air%ssa(i,k,g) ! The optical depths of scattering. Air has no asymmetry.
      of_drops = drops%tau(i,k,bands(g)) * drops%ssa(i,k,bands(g))
      air%tau(i,k,g) = air%tau(i,k,g) + drops%tau(i,k,bands(g))
      air%ssa(i,k,g) = min((of_air + of_drops) / air%tau(i,k,g), 1._wp)
      air%g(i,k,g) = of_drops * drops%g(i,k,bands(g)) / max(of_air + of_drops, tiny(1._wp))
    end do
    albedos = spread(albedo, 1, size(albedos, 1))
    fluxes%flux_up => up
    fluxes%flux_dn => down
    call check(rte_sw(air, cosine, beam / sum(beam(1,:)), albedos, albedos, fluxes))
  end subroutine
end module
