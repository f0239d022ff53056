# Two coordinators on PostgreSQL, audio in S3, and JSON logs.
# It needs the secrets renderfarm-database and renderfarm-store besides those of the base: see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../base
  - disruption-budget.yaml
patches:
  - path: coordinator.yaml
  - path: node.yaml
  - path: scaling.yaml
