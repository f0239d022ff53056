# One coordinator with SQLite and its store on a volume, and nodes that scale with their load.
# It needs the secrets renderfarm-token and renderfarm-tls: see docs/kubernetes.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - coordinator.yaml
  - services.yaml
  - node.yaml
  - scaling.yaml
  - rbac.yaml
  - network-policy.yaml
labels:
  - pairs: {app.kubernetes.io/name: renderfarm}
images:
  - {name: renderfarm, newTag: 0.1.0}
